package mapfile

import (
	"cmp"
	"fmt"
	"strconv"
	"strings"

	"github.com/hedgefleet/hedge/internal/input"
	"github.com/hedgefleet/hedge/site"
)

const maxMovingAIBytes = 80 << 20 // the largest grid, and its line ends

// movingAI reads a map line by line.
type movingAI struct {
	path, rest string
	line       int
}

func loadMovingAI(path string, cell float64) (*site.Grid, error) {
	text, err := input.ReadText(path, maxMovingAIBytes)
	if err != nil {
		return nil, err
	}
	return parseMovingAI(path, text, cell)
}

func parseMovingAI(path, text string, cell float64) (*site.Grid, error) {
	r := &movingAI{path: path, rest: text}
	grid := &site.Grid{Resolution: cmp.Or(cell, 1)}
	if err := r.header(grid); err != nil {
		return nil, err
	}
	grid.Cells = make([]site.Cell, grid.Width*grid.Height)
	for row := grid.Height - 1; row >= 0; row-- {
		if err := r.row(grid.Cells[row*grid.Width:][:grid.Width]); err != nil {
			return nil, err
		}
	}
	if r.next() != "" {
		return nil, r.fault(fmt.Sprintf("the map has more rows than its height of %d", grid.Height), "correct the height, or remove the rows")
	}
	return grid, nil
}

// next returns the next line that is neither blank nor a comment, or "" at the end.
func (r *movingAI) next() string {
	for r.rest != "" {
		var line string
		line, r.rest, _ = strings.Cut(r.rest, "\n")
		r.line++
		// Only "# " starts a comment: a row drawn with # must be reported, not skipped.
		if line = strings.TrimSpace(line); line != "" && !strings.HasPrefix(line, "# ") {
			return line
		}
	}
	return ""
}

func (r *movingAI) fault(problem, mend string) *input.Error {
	return &input.Error{File: r.path, Line: r.line, Problem: problem, Mend: mend}
}

func (r *movingAI) header(grid *site.Grid) error {
	const form = `begin the file with the lines "type octile", "height H", "width W" and "map"`
	sizes := map[string]*int{"width": &grid.Width, "height": &grid.Height}
	for {
		key, value, _ := strings.Cut(strings.ReplaceAll(r.next(), "\t", " "), " ")
		key = strings.ToLower(key)
		if key == "map" {
			break
		}
		if size, ok := sizes[key]; ok {
			n, err := strconv.Atoi(strings.TrimSpace(value))
			if err != nil || n < 1 || *size != 0 {
				return r.fault("the "+key+" must be given once, as a whole number above 0", form)
			}
			*size = n
		} else if key != "type" {
			return r.fault("this is not the header of a MovingAI map", form)
		}
	}
	switch {
	case grid.Width == 0 || grid.Height == 0:
		return r.fault("the header lacks the width or the height", form)
	case !fits(grid.Width, grid.Height):
		return r.fault(fmt.Sprintf("the map has %d x %d cells, and the limit is %d", grid.Width, grid.Height, site.MaxCells), shrinkIt)
	case grid.Width*grid.Height > len(r.rest):
		return r.fault(fmt.Sprintf("the file is too short for %d x %d cells", grid.Width, grid.Height), "correct the header, or add the rows")
	}
	return nil
}

func (r *movingAI) row(cells []site.Cell) error {
	line := r.next()
	if line == "" {
		return r.fault("the map has fewer rows than its height", "correct the height, or add the rows")
	}
	for i, c := range line {
		switch {
		case !strings.ContainsRune(".GS@OTW", c):
			err := r.fault(fmt.Sprintf("%q is not a kind of cell", c), `use "." for free and "@" for blocked`)
			err.Column = i + 1
			return err
		case i < len(cells) && !strings.ContainsRune(".GS", c):
			cells[i] = site.Occupied
		}
	}
	if len(line) != len(cells) {
		return r.fault(fmt.Sprintf("the row has %d cells, but the width is %d", len(line), len(cells)), "make them agree")
	}
	return nil
}
