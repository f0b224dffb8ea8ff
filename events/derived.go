package events

import (
	"slices"

	"github.com/google/uuid"

	"github.com/hedgefleet/hedge/site"
)

// Stage is how far an order has come.
type Stage string

// The stages. An order ends as Done, Refused or Cancelled.
const (
	Queued    Stage = "queued"
	Underway  Stage = "underway" // a robot is going to a stop, or back to it after an interrupted stay
	Arrived   Stage = "arrived"
	Done      Stage = "done"
	Refused   Stage = "refused"
	Cancelled Stage = "cancelled"
)

// Final reports whether nothing follows this stage.
func (s Stage) Final() bool { return s == Done || s == Refused || s == Cancelled }

// Progress says that an order has reached a stage.
type Progress struct {
	Order   int       `json:"order"`   // counts from 1 in the order of the log
	Request uuid.UUID `json:"request"` // the id of the Order event
	Stage   Stage     `json:"stage"`
	Robot   string    `json:"robot,omitempty"`
	Region  string    `json:"region,omitempty"`
	Reason  string    `json:"reason,omitempty"`

	Reference string `json:"reference,omitempty"`
	Stop      int    `json:"stop,omitempty"`     // the present one, from 1, of an order whose stops are written out
	Awaiting  string `json:"awaiting,omitempty"` // the stop's [Task], or "confirmation", while it waits for a [Confirm]
	Loaded    bool   `json:"loaded,omitempty"`   // its load is, or may be, on Robot
}

// Transition tells a robot that its context in the strategic game has changed,
// and what to do in the new one.
type Transition struct {
	Robot   string   `json:"robot"`
	Context []string `json:"context,omitempty"` // the propositions that hold
	Order   int      `json:"order,omitempty"`
	Dwell   float64  `json:"dwell,omitempty"`   // of that order
	Face    string   `json:"face,omitempty"`    // the region of its stop, if that asks for a heading
	Plan    Plan     `json:"plan"`              // while the others stay where they are
	Intents []Intent `json:"intents,omitempty"` // whatever they may do that calls for another plan
	Edges   []Edge   `json:"edges,omitempty"`   // for display
	Waiting string   `json:"waiting,omitempty"` // why Plan makes no progress, if it makes none
}

// Edge is one of a robot's moves from its present context: to stay or to enter a neighbouring
// area, with those of its signals on.
type Edge struct {
	To      site.Area `json:"to"`
	Signals []string  `json:"signals,omitempty"`
	Kind    EdgeKind  `json:"kind"`
}

// EdgeKind is what the strategy template says of a move.
type EdgeKind string

// The kinds of edge.
const (
	Unsafe EdgeKind = "unsafe" // never to be taken
	Colive EdgeKind = "colive" // only finitely often
	Live   EdgeKind = "live"   // it makes progress
	Free   EdgeKind = "free"
)

// Plan is where to go and where not to.
type Plan struct {
	Goal   *Goal       `json:"goal,omitempty"`   // nil: here will do
	Avoid  []site.Area `json:"avoid,omitempty"`  // behind unsafe and co-live edges
	Detour []site.Area `json:"detour,omitempty"` // allowed, but a step back
	// Park says that the robot is to stay at its goal for good. It makes way from there, and returns.
	Park bool `json:"park,omitempty"`
}

// Equal reports whether two plans say the same.
func (p Plan) Equal(q Plan) bool {
	return p.Goal.Equal(q.Goal) && p.Park == q.Park && slices.EqualFunc(p.Avoid, q.Avoid, site.Area.Equal) &&
		slices.EqualFunc(p.Detour, q.Detour, site.Area.Equal)
}

// Goal is the connected piece of an area that holds the point At.
type Goal struct {
	site.Area
	At site.Point `json:"at"`

	Level  string  `json:"level,omitempty"`  // It is empty on a site with one level.
	Within float64 `json:"within,omitempty"` // If it is above zero, the goal reaches only so many metres from At.
}

// Equal reports whether two goals, either of which may be nil, are the same.
func (g *Goal) Equal(h *Goal) bool {
	if g == nil || h == nil {
		return g == h
	}
	return g.At == h.At && g.Level == h.Level && g.Within == h.Within && g.Area.Equal(h.Area)
}

// Intent is a move of the environment and the answer to it. Moves with the same
// answer share an intent.
type Intent struct {
	Moves []Move `json:"moves"` // any one of them
	Plan  Plan   `json:"plan"`
}

// Move is another agent crossing a region's border.
type Move struct {
	Agent  string `json:"agent"`
	Region string `json:"region"`
	Enters bool   `json:"enters"`
	// Relation is set for traffic on a road: the move is that of any car which would
	// thereby change this proposition about the lane, such as "gap".
	Relation string `json:"relation,omitempty"`
}

func (m Move) String() string {
	words := m.Agent + " leaves " + m.Region
	if m.Enters {
		words = m.Agent + " enters " + m.Region
	}
	if m.Relation != "" {
		words += " (" + m.Relation + ")"
	}
	return words
}

// Grant answers a [Claim] with a route, and says how much of it is the robot's
// alone. Later grants for the claim keep the route as far as Limit, and never
// lower Limit.
type Grant struct {
	Robot   string       `json:"robot"`
	Claim   int64        `json:"claim"`
	From    float64      `json:"from"` // metres along the route at which Path begins
	Path    []site.Point `json:"path"`
	Limit   float64      `json:"limit"`             // metres along the route
	Arrives bool         `json:"arrives,omitempty"` // Path ends at the goal, not at a place to wait
	On      string       `json:"on,omitempty"`      // the robot that it waits for, or makes way for
	Why     string       `json:"why,omitempty"`
	// Width is the metres to either side of the granted stretch that no other robot holds. Within
	// them the robot steers as it likes; to go further it makes an urgent claim.
	Width float64 `json:"width,omitempty"`
}

// Signal says that a signal, a robot's or the operator's, has changed.
type Signal struct {
	Signal string `json:"signal"`
	On     bool   `json:"on"`
	By     string `json:"by"`
}

// Action says that an action of the fleet's PDDL domain is [Underway], [Done] or
// [Cancelled]. While one is under way its robot stands still and waits for an [Outcome].
type Action struct {
	Action  string   `json:"action"`
	By      string   `json:"by"`
	Stage   Stage    `json:"stage"`
	Changes []string `json:"changes,omitempty"` // once done: the facts that now hold or, after a !, no longer do
}

// Breach says that a rule is being broken or, with Over, is kept again.
type Breach struct {
	Robot      string   `json:"robot"` // whose rule it is
	Rule       string   `json:"rule"`
	Assumption bool     `json:"assumption,omitempty"`
	By         []string `json:"by,omitempty"` // whose move broke it
	Over       bool     `json:"over,omitempty"`
	Seconds    float64  `json:"seconds,omitempty"` // how long it lasted, once Over
}

// Notice tells whoever made a request something that they may not expect of it.
type Notice struct {
	Order int    `json:"order,omitempty"` // that it is about
	Robot string `json:"robot,omitempty"`
	Text  string `json:"text"`
}

// Type implements [Payload].
func (Notice) Type() Type { return "notice" }

// Type implements [Payload].
func (Progress) Type() Type { return "progress" }

// Type implements [Payload].
func (Transition) Type() Type { return "transition" }

// Type implements [Payload].
func (Grant) Type() Type { return "grant" }

// Type implements [Payload].
func (Signal) Type() Type { return "signal" }

// Type implements [Payload].
func (Action) Type() Type { return "action" }

// Type implements [Payload].
func (Breach) Type() Type { return "breach" }
