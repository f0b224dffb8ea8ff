package bdd

import "math"

// Node is a Boolean function in some [Table].
type Node int32

// The constants are the same in every table.
const (
	False Node = 0
	True  Node = 1
)

// Var is a variable. Lower ones, which may be negative, are nearer the root.
type Var int32

const belowAll Var = math.MaxInt32 // the variable of a constant

type decision struct {
	v         Var
	low, high Node
}

type cachedIf struct{ test, then, otherwise, result Node }

// Table owns a set of nodes. It is not safe for concurrent use.
type Table struct {
	nodes []decision
	slots []Node     // an open-addressed index of nodes, at most half full
	cache []cachedIf // forgets on collision
	limit int
	full  bool

	steps, mostSteps int
}

// New returns a table with room for limit nodes, each of about 40 bytes.
func New(limit int) *Table {
	t := &Table{nodes: []decision{{belowAll, False, False}, {belowAll, True, True}}, limit: limit, mostSteps: math.MaxInt}
	t.resize(64)
	return t
}

// Full reports whether an operation has run out of room or of steps.
func (t *Table) Full() bool { return t.full }

// Bytes is the memory that the table needs.
func (t *Table) Bytes() int { return 12*len(t.nodes) + 4*len(t.slots) + 16*len(t.cache) }

// Steps counts the nodes that operations have worked through.
func (t *Table) Steps() int { return t.steps }

// LimitSteps makes the table full once [Table.Steps] passes most. An operation
// can take long without making a node.
func (t *Table) LimitSteps(most int) { t.mostSteps = most }

func (t *Table) step() {
	if t.steps++; t.steps > t.mostSteps {
		t.full = true
	}
}

// Top is the variable at the root of f. That of a constant is below all others.
func (t *Table) Top(f Node) Var { return t.nodes[f].v }

// Constant is the function that is always value.
func Constant(value bool) Node {
	if value {
		return True
	}
	return False
}

// IsConstant reports whether f is [True] or [False].
func (f Node) IsConstant() bool { return f <= True }

// Var is the function that is true when v is.
func (t *Table) Var(v Var) Node { return t.node(v, False, True) }

// Split returns the top variable of f, which is not constant, and what f
// becomes when that is false and when it is true.
func (t *Table) Split(f Node) (v Var, low, high Node) {
	d := t.nodes[f]
	return d.v, d.low, d.high
}

// Not is the negation of f.
func (t *Table) Not(f Node) Node { return t.If(f, False, True) }

// And is the conjunction of f and g.
func (t *Table) And(f, g Node) Node { return t.If(min(f, g), max(f, g), False) }

// Or is the disjunction of f and g.
func (t *Table) Or(f, g Node) Node { return t.If(min(f, g), True, max(f, g)) }

// If is then where test holds, and otherwise elsewhere.
func (t *Table) If(test, then, otherwise Node) Node {
	switch {
	case test == True || then == otherwise:
		return then
	case test == False || t.full:
		return otherwise
	case (then == True || then == test) && (otherwise == False || otherwise == test):
		return test
	}
	key := hash(int32(test), then, otherwise)
	if c := t.cache[key&(len(t.cache)-1)]; c.test == test && c.then == then && c.otherwise == otherwise {
		return c.result
	}
	t.step()
	v := min(t.nodes[test].v, t.nodes[then].v, t.nodes[otherwise].v)
	test0, test1 := t.Cofactors(test, v)
	then0, then1 := t.Cofactors(then, v)
	otherwise0, otherwise1 := t.Cofactors(otherwise, v)
	result := t.node(v, t.If(test0, then0, otherwise0), t.If(test1, then1, otherwise1))
	t.cache[key&(len(t.cache)-1)] = cachedIf{test, then, otherwise, result}
	return result
}

// Cofactors is what f becomes when v, which is not below its top, is false and when it is true.
func (t *Table) Cofactors(f Node, v Var) (low, high Node) {
	if d := t.nodes[f]; d.v == v {
		return d.low, d.high
	}
	return f, f
}

func (t *Table) node(v Var, low, high Node) Node {
	if low == high || t.full {
		return low
	}
	d := decision{v, low, high}
	slot := t.slot(d)
	if *slot != False {
		return *slot
	}
	if len(t.nodes) >= t.limit {
		t.full = true
		return False
	}
	f := Node(len(t.nodes))
	*slot, t.nodes = f, append(t.nodes, d)
	if 2*len(t.nodes) > len(t.slots) {
		t.resize(2 * len(t.slots))
	}
	return f
}

// slot finds where d is indexed, or else the empty slot where it belongs.
func (t *Table) slot(d decision) *Node {
	for i := hash(int32(d.v), d.low, d.high); ; i++ {
		if slot := &t.slots[i&(len(t.slots)-1)]; *slot == False || t.nodes[*slot] == d {
			return slot
		}
	}
}

func (t *Table) resize(slots int) {
	t.slots, t.cache = make([]Node, slots), make([]cachedIf, slots/2)
	for f := True + 1; int(f) < len(t.nodes); f++ {
		*t.slot(t.nodes[f]) = f
	}
}

func hash(a int32, b, c Node) int {
	const golden = 0x9e3779b97f4a7c15
	return int(((uint64(a)*golden+uint64(b))*golden + uint64(c)) * golden >> 33)
}
