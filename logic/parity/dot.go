package parity

import (
	"bufio"
	"fmt"
	"io"
	"strconv"
	"strings"
)

var dotEscapes = strings.NewReplacer(`\`, `\\`, `"`, `\"`, "&", "&amp;", "\n", `\n`)

// WriteDOT draws g and its template for Graphviz, with label(v) as plain text
// in each vertex.
//
// Ego's vertices are round and Env's square; those that Ego wins are filled.
// Unsafe edges are red and dotted, co-live ones orange and dashed, and live ones
// green and bold, with the numbers of their groups counted from 1.
func WriteDOT(w io.Writer, g *Game, t *Template, label func(v int) string) error {
	groups := map[Edge][]string{}
	for i, group := range t.LiveGroups() {
		for _, e := range group {
			groups[e] = append(groups[e], strconv.Itoa(i+1))
		}
	}
	out := bufio.NewWriter(w)
	fmt.Fprintln(out, "digraph game {")
	for v, owner := range g.owners {
		style := [...]string{Ego: "shape=ellipse", Env: "shape=box"}[owner]
		if t.Winning(v) {
			style += ", style=filled, fillcolor=lightblue"
		}
		fmt.Fprintf(out, "  %d [label=\"%s\", %s];\n", v, dotEscapes.Replace(label(v)), style)
	}
	for v, targets := range g.successors {
		for _, to := range distinct(targets) {
			fmt.Fprintf(out, "  %d -> %d%s;\n", v, to, edgeStyle(t, Edge{v, to}, groups))
		}
	}
	fmt.Fprintln(out, "}")
	return out.Flush()
}

func edgeStyle(t *Template, e Edge, groups map[Edge][]string) string {
	switch {
	case t.Unsafe(e.From, e.To):
		return ` [label="unsafe", color=red, style=dotted]`
	case t.Colive(e.From, e.To):
		return ` [label="co-live", color=darkorange, style=dashed]`
	case groups[e] != nil:
		return ` [label="live ` + strings.Join(groups[e], ", ") + `", color=darkgreen, style=bold]`
	}
	return ""
}
