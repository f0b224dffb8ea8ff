package bdd

import "slices"

// fold builds a function in t from the bottom of f up, once for each node.
func (t *Table) fold(source *Table, f Node, done map[Node]Node, join func(v Var, low, high Node) Node) Node {
	if f.IsConstant() || t.full {
		return min(f, True)
	}
	result, ok := done[f]
	if !ok {
		t.step()
		v, low, high := source.Split(f)
		result = join(v, t.fold(source, low, done, join), t.fold(source, high, done, join))
		done[f] = result
	}
	return result
}

// Compose puts replace(v) for every variable v of f, all at once.
func (t *Table) Compose(f Node, replace func(Var) Node) Node { return t.Import(t, f, replace) }

// Import is [Table.Compose] for a function of another table.
func (t *Table) Import(source *Table, f Node, replace func(Var) Node) Node {
	return t.fold(source, f, map[Node]Node{}, func(v Var, low, high Node) Node {
		return t.If(replace(v), high, low)
	})
}

// Assign fixes the variables in vars, which is sorted, at value.
func (t *Table) Assign(f Node, vars []Var, value bool) Node {
	return t.Compose(f, func(v Var) Node {
		if _, found := slices.BinarySearch(vars, v); found {
			return Constant(value)
		}
		return t.Var(v)
	})
}

// Quantify removes the chosen variables of f by joining their two cases:
// [Table.Or] says "for some value" and [Table.And] "for both".
func (t *Table) Quantify(f Node, chosen func(Var) bool, join func(t *Table, f, g Node) Node) Node {
	return t.fold(t, f, map[Node]Node{}, func(v Var, low, high Node) Node {
		if chosen(v) {
			return join(t, low, high)
		}
		return t.node(v, low, high)
	})
}

// Eval is the value of f when each variable v is value(v).
func (t *Table) Eval(f Node, value func(Var) bool) bool {
	for !f.IsConstant() {
		v, low, high := t.Split(f)
		if f = low; value(v) {
			f = high
		}
	}
	return f == True
}

// Support lists the variables that f depends on, in order.
func (t *Table) Support(f Node) []Var {
	var vars []Var
	nodes, _ := t.postorder(f)
	for _, n := range nodes {
		vars = append(vars, t.nodes[n].v)
	}
	slices.Sort(vars)
	return slices.Compact(vars)
}

// postorder lists the decisions of f, each after those below it, and numbers
// them in that order after the two constants.
func (t *Table) postorder(f Node) (nodes []Node, numbers map[Node]uint64) {
	numbers = map[Node]uint64{False: 0, True: 1}
	var visit func(Node)
	visit = func(n Node) {
		if _, seen := numbers[n]; !seen {
			t.step()
			visit(t.nodes[n].low)
			visit(t.nodes[n].high)
			numbers[n], nodes = uint64(len(nodes)+2), append(nodes, n)
		}
	}
	visit(f)
	return nodes, numbers
}
