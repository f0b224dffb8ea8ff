package program

import (
	"io"
	"strings"
	"unicode"
)

// Console is where a command writes: results to Out, progress and logs to Err.
type Console struct {
	Out, Err io.Writer
}

// Printable keeps text from files and from the network from steering the terminal.
func Printable(text string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsControl(r) && r != '\n' {
			return unicode.ReplacementChar
		}
		return r
	}, text)
}
