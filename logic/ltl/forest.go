package ltl

import (
	"slices"

	"github.com/hedgefleet/hedge/logic/internal/bdd"
)

// markSet is a sorted set of marks. A leaf's mark has the number of the leaf.
type markSet []bdd.Var

func (s markSet) meets(marked []bool) bool {
	return slices.ContainsFunc(s, func(m bdd.Var) bool { return marked[m] })
}

func (s markSet) includes(other markSet) bool {
	return !slices.ContainsFunc(other, func(m bdd.Var) bool { return !slices.Contains(s, m) })
}

// forest turns conditions on the marks that recur into priorities, by Zielonka
// trees whose nodes are made when a run first comes to them.
//
// A node is a condition, and accepts if that holds when all its marks recur.
// Each child supposes that a least set of marks stops which reverses the
// outcome. A run remembers one branch, as the index of a child at each depth.
type forest struct {
	table  *bdd.Table
	top    int // even, and above the depth of every tree
	flips  map[flip][]markSet
	nodes  map[bdd.Node]*treeNode
	budget int // for finding children
}

type flip struct {
	condition bdd.Node
	to        bool
}

type treeNode struct {
	condition bdd.Node
	accepts   bool
	stops     []markSet   // for each child
	children  []*treeNode // nil until visited
}

func newForest(table *bdd.Table, marks, budget int) *forest {
	return &forest{
		table: table, top: marks + 2 - marks%2, budget: budget,
		flips: map[flip][]markSet{}, nodes: map[bdd.Node]*treeNode{},
	}
}

func (f *forest) exhausted() bool { return f.budget < 0 }

// priority is that of a tree's root. Each level below has one less.
func (f *forest) priority(root *treeNode) int {
	if root.accepts {
		return f.top
	}
	return f.top - 1
}

func (f *forest) node(condition bdd.Node) *treeNode {
	n := f.nodes[condition]
	if n == nil {
		n = &treeNode{condition: condition, accepts: f.table.Eval(condition, func(bdd.Var) bool { return true })}
		n.stops = f.leastStops(flip{condition, !n.accepts})
		n.children = make([]*treeNode, len(n.stops))
		f.nodes[condition] = n
		f.budget -= treeNodeCost + len(n.stops)
	}
	return n
}

// treeNodeCost weighs the memory of a node or a set against one comparison of sets.
const treeNodeCost = 64

func (f *forest) child(n *treeNode, i int32) *treeNode {
	if n.children[i] == nil {
		n.children[i] = f.node(f.table.Assign(n.condition, n.stops[i], false))
	}
	return n.children[i]
}

// leastStops lists the minimal sets of marks whose stopping gives the condition
// the value wanted, in lexical order: goals are pursued as they were written.
func (f *forest) leastStops(want flip) []markSet {
	if want.condition == bdd.Constant(want.to) {
		return []markSet{nil}
	}
	sets, ok := f.flips[want]
	if ok || want.condition.IsConstant() {
		return sets
	}
	mark, stopped, recurring := f.table.Split(want.condition)
	without := f.leastStops(flip{recurring, want.to})
	for _, set := range f.leastStops(flip{stopped, want.to}) {
		if f.budget -= treeNodeCost + len(set) + len(without); f.exhausted() {
			return nil
		}
		if !slices.ContainsFunc(without, set.includes) {
			sets = append(sets, append(markSet{mark}, set...))
		}
	}
	f.budget -= 8 * len(without)
	sets = append(sets, without...)
	f.flips[want] = sets
	return sets
}

// advance follows a transition with the given marks from a branch of root's
// tree. The priority is that of the deepest node none of whose suppositions the
// marks refute. Below it the branch turns to the next child that they do not
// refute, so the same marks again leave the branch where it is.
//
// A branch may be cut short; the missing indexes are 0.
func (f *forest) advance(root *treeNode, branch []int32, marked []bool) (next []int32, priority int) {
	priority = f.priority(root)
	turned := false
	for n := root; len(n.stops) > 0; {
		var from int32
		if !turned && len(next) < len(branch) {
			from = branch[len(next)]
		}
		i, found := n.unrefuted(from, marked)
		if !found {
			break
		}
		if turned = turned || i != from; !turned {
			priority--
		}
		next, n = append(next, i), f.child(n, i)
	}
	for len(next) > 0 && next[len(next)-1] == 0 {
		next = next[:len(next)-1]
	}
	return next, priority
}

// unrefuted finds the first child, going round from the given one, that
// supposes none of the marks to have stopped.
func (n *treeNode) unrefuted(from int32, marked []bool) (child int32, found bool) {
	count := int32(len(n.stops))
	for offset := range count {
		if i := (from + offset) % count; !n.stops[i].meets(marked) {
			return i, true
		}
	}
	return 0, false
}
