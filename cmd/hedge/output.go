package main

import (
	"encoding/json"
	"io"
	"os"
	"strconv"

	"golang.org/x/term"
)

// jsonFlag is embedded in each command that can answer for programs.
type jsonFlag struct {
	JSON bool `help:"Print the result as JSON."`
}

func printJSON[T any](w io.Writer, value T) error {
	encoder := json.NewEncoder(w)
	encoder.SetEscapeHTML(false)
	return encoder.Encode(value)
}

// verdict turns a yes or no into a command's result.
func verdict(ok bool) error {
	if !ok {
		return errNo
	}
	return nil
}

func isTerminal(w io.Writer) bool {
	file, ok := w.(*os.File)
	return ok && term.IsTerminal(int(file.Fd()))
}

// count writes "1 robot" or "3 robots".
func count(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return strconv.Itoa(n) + " " + noun
}
