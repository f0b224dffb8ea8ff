package site

import (
	"bytes"
	"compress/zlib"
	"encoding/json"
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
)

// MarshalJSON writes [x, y].
func (p Point) MarshalJSON() ([]byte, error) { return writeNumbers(p.X, p.Y) }

// UnmarshalJSON reads [x, y].
func (p *Point) UnmarshalJSON(data []byte) error { return readNumbers(data, "[x, y]", &p.X, &p.Y) }

// MarshalJSON writes [x, y, yaw].
func (p Pose) MarshalJSON() ([]byte, error) { return writeNumbers(p.X, p.Y, p.Yaw) }

// UnmarshalJSON reads [x, y, yaw].
func (p *Pose) UnmarshalJSON(data []byte) error {
	return readNumbers(data, "[x, y, yaw]", &p.X, &p.Y, &p.Yaw)
}

// MarshalJSON writes [x0, y0, x1, y1].
func (r Rect) MarshalJSON() ([]byte, error) {
	return writeNumbers(r.Min.X, r.Min.Y, r.Max.X, r.Max.Y)
}

// UnmarshalJSON reads [x0, y0, x1, y1].
func (r *Rect) UnmarshalJSON(data []byte) error {
	return readNumbers(data, "[x0, y0, x1, y1]", &r.Min.X, &r.Min.Y, &r.Max.X, &r.Max.Y)
}

// MarshalJSON writes [x, y, r].
func (c Circle) MarshalJSON() ([]byte, error) {
	return writeNumbers(c.Centre.X, c.Centre.Y, c.Radius)
}

// UnmarshalJSON reads [x, y, r].
func (c *Circle) UnmarshalJSON(data []byte) error {
	return readNumbers(data, "[x, y, r]", &c.Centre.X, &c.Centre.Y, &c.Radius)
}

// writeNumbers writes an array exactly as encoding/json does. Points are most of a log, so
// it writes ordinary numbers itself, which is several times as fast.
func writeNumbers(numbers ...float64) ([]byte, error) {
	text := append(make([]byte, 0, 20*len(numbers)), '[')
	for _, n := range numbers {
		if size := math.Abs(n); n != 0 && !(size >= 1e-6 && size < 1e21) { // It needs an exponent, or is no number.
			return json.Marshal(slices.Clone(numbers))
		}
		text = append(strconv.AppendFloat(text, n, 'f', -1, 64), ',')
	}
	text[len(text)-1] = ']'
	return text, nil
}

// readPlainNumbers is [readNumbers] for an array as [writeNumbers] writes it. If it reports
// false, it has changed nothing.
func readPlainNumbers(data []byte, fields []*float64) bool {
	rest, opens := bytes.CutPrefix(data, []byte("["))
	if !opens || !json.Valid(data) {
		return false
	}
	numbers := make([]float64, 0, 4)
	for word := range bytes.SplitSeq(bytes.TrimSuffix(rest, []byte("]")), []byte(",")) {
		n, err := strconv.ParseFloat(string(word), 64)
		if err != nil {
			return false
		}
		numbers = append(numbers, n)
	}
	if len(numbers) != len(fields) {
		return false
	}
	for i, field := range fields {
		*field = numbers[i]
	}
	return true
}

// readNumbers reads an array of exactly as many numbers as there are fields.
// As is the custom in encoding/json, null changes nothing.
func readNumbers(data []byte, form string, fields ...*float64) error {
	if readPlainNumbers(data, fields) {
		return nil
	}
	numbers := make([]float64, 0, len(fields))
	if err := json.Unmarshal(data, &numbers); err != nil {
		return fmt.Errorf("want %s: %w", form, err)
	}
	if numbers == nil {
		return nil
	}
	if len(numbers) != len(fields) {
		return fmt.Errorf("want %s, not a list of %d", form, len(numbers))
	}
	for i, field := range fields {
		*field = numbers[i]
	}
	return nil
}

// storedGrid is a Grid as event logs keep it, so it must never change.
type storedGrid struct {
	Width      int     `json:"width"`
	Height     int     `json:"height"`
	Resolution float64 `json:"resolution"`
	Origin     Pose    `json:"origin"`
	Cells      []byte  `json:"cells"` // base64 of a zlib stream with a byte for each cell
}

// MarshalJSON writes the grid with its cells compressed.
func (g Grid) MarshalJSON() ([]byte, error) {
	plain := make([]byte, len(g.Cells))
	for i, cell := range g.Cells {
		plain[i] = byte(cell)
	}
	return g.pack(plain)
}

// pack stores where the grid lies, with a byte for each cell.
func (g Grid) pack(plain []byte) ([]byte, error) {
	var packed bytes.Buffer
	w := zlib.NewWriter(&packed)
	if _, err := w.Write(plain); err != nil {
		return nil, err
	}
	if err := w.Close(); err != nil {
		return nil, err
	}
	return json.Marshal(storedGrid{g.Width, g.Height, g.Resolution, g.Origin, packed.Bytes()})
}

// UnmarshalJSON reads a valid grid.
func (g *Grid) UnmarshalJSON(data []byte) error {
	grid, plain, err := unpack(data)
	if err != nil {
		return err
	}
	grid.Cells = make([]Cell, len(plain))
	for i, b := range plain {
		grid.Cells[i] = Cell(b)
	}
	if err := grid.Validate(); err != nil {
		return err
	}
	*g = grid
	return nil
}

// unpack undoes [Grid.pack]. It inflates no more than the cells that the grid's size calls
// for, which is at most [MaxCells].
func unpack(data []byte) (Grid, []byte, error) {
	var stored storedGrid
	if err := json.Unmarshal(data, &stored); err != nil {
		return Grid{}, nil, err
	}
	if err := checkGridSize(stored.Width, stored.Height); err != nil {
		return Grid{}, nil, err
	}
	var plain []byte
	r, err := zlib.NewReader(bytes.NewReader(stored.Cells))
	if err == nil {
		plain, err = io.ReadAll(io.LimitReader(r, int64(stored.Width*stored.Height)+1))
	}
	if err != nil {
		return Grid{}, nil, fmt.Errorf("unpack the map's cells: %w", err)
	}
	return Grid{Width: stored.Width, Height: stored.Height, Resolution: stored.Resolution, Origin: stored.Origin}, plain, nil
}
