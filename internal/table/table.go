// Package table writes CSV that is safe to open in a spreadsheet.
package table

import (
	"encoding/csv"
	"io"
	"math"
	"strconv"
	"strings"
)

// A Cell is one field of a row.
type Cell struct{ text string }

// Text is words that may be a user's. Those that a spreadsheet would take for a
// formula get an apostrophe before them, unless they are a plain number.
func Text(text string) Cell {
	if lead := strings.TrimLeft(text, " "); lead != "" && strings.ContainsRune("=+-@\t\r\n", rune(lead[0])) {
		if v, err := strconv.ParseFloat(text, 64); err != nil || math.IsInf(v, 0) {
			return Cell{"'" + text}
		}
	}
	return Cell{text}
}

// Number is written without an exponent. NaN leaves the cell empty.
func Number[N int | int64 | uint64 | float64](n N) Cell {
	if math.IsNaN(float64(n)) {
		return Cell{}
	}
	return Cell{strconv.FormatFloat(float64(n), 'f', -1, 64)}
}

// Writer writes rows.
type Writer struct {
	csv    *csv.Writer
	fields []string
}

// NewWriter starts a table with its header.
func NewWriter(w io.Writer, columns ...string) *Writer {
	t := &Writer{csv: csv.NewWriter(w)}
	header := make([]Cell, len(columns))
	for i, name := range columns {
		header[i] = Text(name)
	}
	t.Row(header...)
	return t
}

// Row writes a row. An error shows at the next [Writer.Flush].
func (t *Writer) Row(cells ...Cell) {
	t.fields = t.fields[:0]
	for _, c := range cells {
		t.fields = append(t.fields, c.text)
	}
	_ = t.csv.Write(t.fields) // The buffer keeps the error.
}

// Flush writes what is buffered, and returns the first error of any write.
func (t *Writer) Flush() error {
	t.csv.Flush()
	return t.csv.Error()
}
