package solver

import (
	"errors"
	"fmt"
	"math"
	"slices"
)

// Limits on a game. [New] refuses a larger one.
const (
	MaxHorizon   = 1000
	MaxBranches  = 256
	MaxVariables = 512 // entries of all players' states and inputs at one step
	MaxRows      = 1024

	// maxWorkspace bounds, in float64s, the largest array: 2 GiB.
	maxWorkspace = 1 << 28
)

// New checks a game and allocates all that its solves need. Later changes to
// the Game have no effect, but its models and factors stay in use.
func New(game Game, options Options) (*Solver, error) {
	options, err := options.withDefaults()
	if err != nil {
		return nil, err
	}
	if err := game.checkShape(); err != nil {
		return nil, err
	}
	branches, err := game.countBranches()
	if err != nil {
		return nil, err
	}
	s := &Solver{
		options:       options,
		horizon:       game.Horizon,
		branchingTime: 1,
		branches:      make([]branch, branches),
	}
	for i, p := range game.Players {
		if err := s.addPlayer(p); err != nil {
			return nil, fmt.Errorf("player %d: %w", i, err)
		}
	}
	for i, d := range game.terms {
		if err := s.addTerm(d); err != nil {
			return nil, fmt.Errorf("factor %d (%s %T): %w", i, d.role, d.factor, err)
		}
	}
	if err := s.checkInputCosts(); err != nil {
		return nil, err
	}
	if s.largestArray() > maxWorkspace {
		return nil, errors.New("the game needs over 2 GiB: shorten the horizon, or use fewer branches, players or constraints")
	}
	s.allocate()
	return s, nil
}

func (g *Game) checkShape() error {
	switch {
	case g.Horizon < 1 || g.Horizon > MaxHorizon:
		return fmt.Errorf("the horizon is %d: set Game.Horizon to between 1 and %d steps", g.Horizon, MaxHorizon)
	case g.Branches < 0 || g.Branches > MaxBranches:
		return fmt.Errorf("%d branches: set Game.Branches to between 1 and %d, leaving out unlikely intents", g.Branches, MaxBranches)
	case len(g.Players) == 0:
		return errors.New("the game has no players: put the ego first in Game.Players")
	}
	return nil
}

func (s *Solver) addPlayer(given Player) error {
	if given.Model == nil {
		return errors.New("no dynamics: set Player.Model")
	}
	if err := validate(given.Model); err != nil {
		return err
	}
	n, m := given.Model.Size()
	if n < 1 || m < 1 {
		return fmt.Errorf("%T has %d states and %d inputs: make Size return at least 1 of each", given.Model, n, m)
	}
	if max(n, m) > MaxVariables || s.width+n+m > MaxVariables {
		return fmt.Errorf("the game has over %d states and inputs: leave out distant players", MaxVariables)
	}
	p := player{model: given.Model, states: n, inputs: m, weight: 1}
	p.intents = uniform(max(given.Intents, 1))
	p.derivative = derivativeOf(given.Model, modelDifferences(given.Model))

	var err error
	if p.low, p.high, err = given.InputBounds.expand(m); err != nil {
		return fmt.Errorf("InputBounds: %w", err)
	}
	low, high, err := given.StateBounds.expand(n)
	if err != nil {
		return fmt.Errorf("StateBounds: %w", err)
	}
	for i := range n {
		if finite(low[i]) || finite(high[i]) {
			p.limits = append(p.limits, limit{entry: i, low: low[i], high: high[i]})
		}
	}
	return s.placePlayer(p)
}

func (s *Solver) placePlayer(p player) error {
	p.offset = s.width
	err := p.findSpans()
	s.players = append(s.players, p)
	s.width, s.inputs = s.width+p.states+p.inputs, s.inputs+p.inputs
	return err
}

func uniform(n int) []float64 { return slices.Repeat([]float64{1 / float64(n)}, n) }

// expand returns both sides in full, for a vector of n entries.
func (b Bounds) expand(n int) (low, high []float64, err error) {
	if b.Min != nil && len(b.Min) != n || b.Max != nil && len(b.Max) != n {
		return nil, nil, fmt.Errorf("%d minima and %d maxima: give %d of each or nil, with math.Inf for a free entry", len(b.Min), len(b.Max), n)
	}
	low, high = slices.Repeat([]float64{math.Inf(-1)}, n), slices.Repeat([]float64{math.Inf(1)}, n)
	copy(low, b.Min)
	copy(high, b.Max)
	for i := range n {
		if room := high[i] - low[i]; room < 0 || math.IsNaN(room) {
			return nil, nil, fmt.Errorf("no number lies from %g to %g in entry %d: make Min at most Max", low[i], high[i], i)
		}
	}
	return low, high, nil
}

func (s *Solver) addTerm(d declaration) error {
	if d.factor == nil {
		return errors.New("it is nil: pass a Factor")
	}
	if len(d.variables) == 0 {
		return errors.New("it reads nothing: list its variables, such as solver.State(0)")
	}
	if d.variables[0].given {
		return errors.New("its first variable is given: start with one of the player whom it concerns")
	}
	if err := validate(d.factor); err != nil {
		return err
	}
	t := term{factor: d.factor, role: d.role, first: 1, last: s.horizon}
	var free []int
	for _, v := range d.variables {
		before := len(t.columns)
		if err := s.connect(&t, v); err != nil {
			return err
		}
		for i := before; i < len(t.columns) && !v.given; i++ {
			free = append(free, i)
		}
	}
	for _, v := range d.variables {
		if v.given && slices.Contains(t.players, v.player) {
			return fmt.Errorf("only some of player %d's variables are given: mark all or none", v.player)
		}
	}
	rows, columns := d.factor.Size()
	if rows < 1 || rows > MaxRows {
		return fmt.Errorf("it has %d rows: make Size return between 1 and %d", rows, MaxRows)
	}
	if columns != len(t.columns) {
		return fmt.Errorf("it takes %d numbers but its variables hold %d: list other variables, or narrow them with Slice", columns, len(t.columns))
	}
	t.rows, t.derivative = rows, derivativeOf(d.factor, factorDifferences(d.factor))
	if len(free) < columns {
		s.takeAsGiven(&t, free)
	}
	if t.role == cost {
		t.squares, _ = t.factor.(Squares)
	}
	s.placeTerm(t)
	return nil
}

func (s *Solver) placeTerm(t term) {
	columns := len(t.columns)
	t.contiguous = slices.IsSorted(t.columns) && t.columns[columns-1]-t.columns[0] == columns-1
	t.z, t.jac = make([]float64, columns), make([]float64, t.rows*columns)
	for i := range t.jac {
		t.cells = append(t.cells, cell{i / columns, t.columns[i%columns]})
	}
	s.terms = append(s.terms, t)
}

// takeAsGiven narrows a term to its free variables, and has it read the others
// from the assumed plan.
func (s *Solver) takeAsGiven(t *term, free []int) {
	if s.consensus == nil {
		s.consensus = &consensus{}
	}
	c := s.consensus
	f := newPartial(t, free, func(at At) []float64 { return c.assumed[s.node(at.Branch, at.Step)*s.width:] })
	t.factor, t.derivative, t.columns = f, f, nil
	for i, column := range f.columns {
		if slices.Contains(free, i) {
			t.columns = append(t.columns, column)
		} else if !slices.Contains(c.columns, column) {
			c.columns = append(c.columns, column)
		}
	}
}

// connect appends a variable to those that a term reads.
func (s *Solver) connect(t *term, v Variable) error {
	if v.player < 0 || v.player >= len(s.players) {
		return fmt.Errorf("there is no player %d: name one from 0 to %d", v.player, len(s.players)-1)
	}
	p := &s.players[v.player]
	name, offset, size := "state", p.offset, p.states
	if v.input {
		name, offset, size = "input", p.offset+p.states, p.inputs
		t.first, t.last = 0, s.horizon-1
	}
	if v.whole {
		v.to = size
	}
	if v.from < 0 || v.from >= v.to || v.to > size {
		return fmt.Errorf("player %d's %s has no entries [%d:%d]: slice within [0:%d]", v.player, name, v.from, v.to, size)
	}
	for i := v.from; i < v.to; i++ {
		if slices.Contains(t.columns, offset+i) {
			return fmt.Errorf("it reads entry %d of player %d's %s twice: list each variable once", i, v.player, name)
		}
		t.columns = append(t.columns, offset+i)
	}
	if !v.given && !slices.Contains(t.players, v.player) {
		t.players = append(t.players, v.player)
	}
	return nil
}

// checkInputCosts refuses an input that is free of cost, because its best value
// is then seldom unique.
func (s *Solver) checkInputCosts() error {
	for i, p := range s.players {
		for j := range p.inputs {
			charges := func(t term) bool { return t.role == cost && slices.Contains(t.columns, p.offset+p.states+j) }
			if !slices.ContainsFunc(s.terms, charges) {
				return fmt.Errorf("player %d: input %d has no cost: add one, such as factor.Effort over solver.Input(%d)", i, j, i)
			}
		}
	}
	return nil
}

func validate[T any](part T) error {
	if v, ok := any(part).(Validator); ok {
		return v.Validate()
	}
	return nil
}
