package bdd

import (
	"bytes"
	"math/rand/v2"
	"slices"
	"testing"
)

// A function of the variables 0 to 5 is also a truth table of 64 bits.
const variables = 6

func truthTable(t *Table, f Node) (rows uint64) {
	for row := range 1 << variables {
		if t.Eval(f, func(v Var) bool { return row>>v&1 == 1 }) {
			rows |= 1 << row
		}
	}
	return rows
}

func fromTruthTable(t *Table, rows uint64, v Var) Node {
	if v < 0 {
		return Constant(rows&1 == 1)
	}
	return t.If(t.Var(v), fromTruthTable(t, rows>>(1<<v), v-1), fromTruthTable(t, rows, v-1))
}

func TestOperationsAgreeWithTruthTables(t *testing.T) {
	r, table := rand.New(rand.NewPCG(1, 0)), New(1<<20)
	const low = 1<<32 - 1 // the rows in which the last variable is false
	isLast := func(v Var) bool { return v == variables-1 }
	for range 300 {
		x, y := r.Uint64(), r.Uint64()
		f, g := fromTruthTable(table, x, variables-1), fromTruthTable(table, y, variables-1)
		for name, c := range map[string]struct {
			got  Node
			want uint64
		}{
			"not":     {table.Not(f), ^x},
			"and":     {table.And(f, g), x & y},
			"or":      {table.Or(f, g), x | y},
			"assign":  {table.Assign(f, []Var{variables - 1}, false), x&low | x<<32},
			"exists":  {table.Quantify(f, isLast, (*Table).Or), x | x<<32 | x>>32},
			"compose": {table.Compose(table.Or(table.Var(0), table.Var(1)), func(v Var) Node { return []Node{f, g}[v] }), x | y},
		} {
			if truthTable(table, c.got) != c.want || c.got != fromTruthTable(table, c.want, variables-1) {
				t.Fatalf("%s of %x and %x is wrong, or not canonical", name, x, y)
			}
		}
	}
}

func TestEncodingDependsOnTheFunctionAlone(t *testing.T) {
	r, used := rand.New(rand.NewPCG(2, 0)), New(1<<20)
	anyVar := func(Var) bool { return true }
	for range 100 {
		rows, fresh := r.Uint64(), New(1<<10)
		data := used.Append(nil, fromTruthTable(used, rows, variables-1))
		f, ok := fresh.Read(bytes.NewReader(data), anyVar)
		if !ok || truthTable(fresh, f) != rows || !bytes.Equal(fresh.Append(nil, f), data) {
			t.Fatalf("%x did not survive", rows)
		}
		if _, ok := fresh.Read(bytes.NewReader(data[:len(data)-1]), anyVar); ok {
			t.Fatal("read a cut encoding")
		}
	}
}

func TestAFullTableKeepsItsNodes(t *testing.T) {
	table := New(8)
	f := table.And(table.Var(-3), table.Var(7))
	if table.Full() {
		t.Fatal("full too soon")
	}
	fromTruthTable(table, 0x6996_9669_9669_6996, variables-1)
	if !table.Full() || !slices.Equal(table.Support(f), []Var{-3, 7}) {
		t.Errorf("full %v, support %v", table.Full(), table.Support(f))
	}
}

func TestATableIsFullOnceItsStepsAreTaken(t *testing.T) {
	table := New(1 << 20)
	table.LimitSteps(10)
	fromTruthTable(table, 0x6996_9669_9669_6996, variables-1)
	if !table.Full() || table.Steps() != 11 {
		t.Errorf("full %v after %d steps", table.Full(), table.Steps())
	}
}
