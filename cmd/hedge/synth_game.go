package main

import (
	"context"
	"fmt"
	"io"
	"os"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/hedgefleet/hedge/internal/input"
	"github.com/hedgefleet/hedge/logic/parity"
	"github.com/hedgefleet/hedge/logic/parity/pgsolver"
)

type synthGameCommand struct {
	Files []string `arg:"" name:"file" help:"A game in PGSolver's format, plain or gzipped. Several, over one arena, are to be won at once."`
	JSON  bool     `xor:"format" help:"Print the template as JSON."`
	DOT   bool     `xor:"format" name:"dot" help:"Draw the game and its template for Graphviz."`
	timeoutFlag
}

func (cmd *synthGameCommand) Help() string {
	return "Example:\n\n\thedge synth game patrol.pg avoid.pg --dot | dot -Tsvg > template.svg"
}

// templateReport is a template in the ids of its file.
type templateReport struct {
	Winning []int      `json:"winning"`
	Unsafe  [][2]int   `json:"unsafe"`
	Colive  [][2]int   `json:"colive"`
	Live    [][][2]int `json:"live"`
	Exact   bool       `json:"exact"`
	Seconds float64    `json:"seconds"`
}

func (cmd *synthGameCommand) Run(ctx context.Context, c console) error {
	file, games, err := readArena(cmd.Files)
	if err != nil {
		return err
	}
	var template *parity.Template
	var exact bool
	start := time.Now()
	err = cmd.within(ctx, func(ctx context.Context) (err error) {
		template, exact, err = parity.Compose(ctx, games[0], games[1:]...)
		return err
	})
	seconds := time.Since(start).Seconds()
	if err != nil {
		return err
	}
	if cmd.DOT {
		return parity.WriteDOT(c.Out, file.Game, template, func(v int) string { return vertexLabel(file, games, v) })
	}
	report := reportTemplate(file, template)
	report.Exact, report.Seconds = exact, seconds
	if cmd.JSON {
		return printJSON(c.Out, report)
	}
	report.print(c.Out, file.Game.Len())
	return nil
}

// readArena returns the first file, and the games of all.
func readArena(paths []string) (first *pgsolver.File, games []*parity.Game, err error) {
	for _, path := range paths {
		file, err := readGame(path)
		if err != nil {
			return nil, nil, err
		}
		if first == nil {
			first = file
		}
		const mend = "games to be won at once may differ only in their priorities"
		if !slices.Equal(first.IDs, file.IDs) {
			return nil, nil, &input.Error{File: path, Problem: "its vertices are not those of " + paths[0], Mend: mend}
		}
		if v, differs := first.Game.DiffersAt(file.Game); differs {
			problem := fmt.Sprintf("vertex %d has another owner or other successors in %s", file.IDs[v], paths[0])
			return nil, nil, &input.Error{File: path, Problem: problem, Mend: mend}
		}
		games = append(games, file.Game)
	}
	return first, games, nil
}

func readGame(path string) (*pgsolver.File, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, input.Unreadable(path, err)
	}
	defer file.Close()
	return pgsolver.Read(path, file)
}

func vertexLabel(file *pgsolver.File, games []*parity.Game, v int) string {
	name := printable(file.Names[v])
	if name == "" {
		name = strconv.Itoa(file.IDs[v])
	}
	var priorities []string
	for _, g := range games {
		priorities = append(priorities, strconv.Itoa(g.Priority(v)))
	}
	return name + "\n" + strings.Join(priorities, ", ")
}

func reportTemplate(file *pgsolver.File, t *parity.Template) templateReport {
	r := templateReport{Winning: []int{}, Unsafe: [][2]int{}, Colive: [][2]int{}, Live: [][][2]int{}}
	edge := func(from, to int) [2]int { return [2]int{file.IDs[from], file.IDs[to]} }
	for v, id := range file.IDs {
		if !t.Winning(v) {
			continue
		}
		r.Winning = append(r.Winning, id)
		for _, w := range slices.Compact(slices.Sorted(slices.Values(file.Game.Successors(v)))) {
			if t.Unsafe(v, w) {
				r.Unsafe = append(r.Unsafe, edge(v, w))
			} else if t.Colive(v, w) {
				r.Colive = append(r.Colive, edge(v, w))
			}
		}
	}
	for _, group := range t.LiveGroups() {
		edges := make([][2]int, len(group))
		for i, e := range group {
			edges[i] = edge(e.From, e.To)
		}
		r.Live = append(r.Live, edges)
	}
	return r
}

func (r templateReport) print(w io.Writer, vertices int) {
	edge := func(e [2]int) string { return fmt.Sprintf("%d->%d", e[0], e[1]) }
	group := func(edges [][2]int) string { return "{" + firstFew(edges, edge) + "}" }
	fmt.Fprintf(w, "player 0 wins from %d of %d vertices\n", len(r.Winning), vertices)
	fmt.Fprintln(w, "winning ", firstFew(r.Winning, strconv.Itoa))
	fmt.Fprintln(w, "unsafe  ", firstFew(r.Unsafe, edge))
	fmt.Fprintln(w, "co-live ", firstFew(r.Colive, edge))
	fmt.Fprintln(w, "live    ", firstFew(r.Live, group))
	if !r.Exact {
		fmt.Fprintln(w, "resolving conflicts between the games gave up vertices that may be winnable")
	}
}

// firstFew lists as many items as a person will read.
func firstFew[T any](items []T, spell func(T) string) string {
	const most = 10
	if len(items) == 0 {
		return "none"
	}
	var words []string
	for _, item := range items[:min(most, len(items))] {
		words = append(words, spell(item))
	}
	if len(items) > most {
		words = append(words, fmt.Sprintf("and %d more", len(items)-most))
	}
	return strings.Join(words, " ")
}
