package main

import (
	"bytes"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"
)

// The readers' own tests have the forms of each format. This one shows that each command reads through them.
func TestCommandsReadFilesAsPeopleSaveThem(t *testing.T) {
	const domain = "(define (domain d) ; a note\n(:predicates (in))\n(:action entrée :effect (in)))\n"
	files := map[string]string{
		"f.yaml":       "version: 1 # a note\nsite: {map: 'm.yaml'}\nregions:\n  Küche 2: {rect: [0, 0, 1, 1]}\nrobots:\n  a: {start: [1, 1]}\n",
		"m.yaml":       "image: m.pgm # a note\nresolution: 2e0\norigin: [0, 0, 0]\nnegate: 0\noccupied_thresh: 0.65\nfree_thresh: 0.2\n",
		"m.map":        "# a note\ntype octile\nheight 1\nwidth 2\nmap\n.@\n",
		"g.pg":         "# a note\n0 2 0 0,1 \"é\";\n1 1 1 1;\n",
		"f.ltl":        "# a note\nG (a ->\nF b)\n",
		"domain.pddl":  domain,
		"problem.pddl": "(define (problem p) (:domain d)\n(:goal (in)))\n",
	}
	answers := func(t *testing.T, folder string, save func(string) (string, error)) string {
		folder = filepath.Join(t.TempDir(), folder)
		if err := os.MkdirAll(folder, 0o700); err != nil {
			t.Fatal(err)
		}
		write := func(name, text string) {
			if err := os.WriteFile(filepath.Join(folder, name), []byte(text), 0o600); err != nil {
				t.Fatal(err)
			}
		}
		write("m.pgm", "P2 2 1 255 255 0")
		for name, text := range files {
			saved, err := save(text)
			if err != nil {
				t.Fatal(err)
			}
			write(name, saved)
		}
		var out bytes.Buffer
		for _, command := range []string{
			"check f.yaml", "map m.yaml", "map m.map", "synth game g.pg",
			"synth ltl --ins a --outs b -F f.ltl", "synth pddl --plan domain.pddl problem.pddl",
		} {
			args := strings.Fields(command)
			for i, arg := range args {
				if files[arg] != "" {
					args[i] = filepath.Join(folder, arg)
				}
			}
			if code := run(t.Context(), args, console{Out: &out, Err: &out}); code != 0 {
				t.Fatalf("%s exits %d: %s", command, code, &out)
			}
		}
		return out.String()
	}
	lineEnds := func(end string) func(string) (string, error) {
		return func(text string) (string, error) { return strings.ReplaceAll(text, "\n", end), nil }
	}
	want := answers(t, "plain", lineEnds("\n"))
	for form, save := range map[string]func(string) (string, error){
		"byte-order mark": unicode.UTF8BOM.NewEncoder().String,
		"UTF-16LE":        unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String,
		"UTF-16BE":        unicode.UTF16(unicode.BigEndian, unicode.UseBOM).NewEncoder().String,
		"CRLF":            lineEnds("\r\n"),
		"CR":              lineEnds("\r"),
		"trailing blanks": lineEnds(" \t\n\n"),
	} {
		t.Run(form, func(t *testing.T) {
			if got := answers(t, `étage 1\b`, save); got != want {
				t.Errorf("got\n%s\nwant\n%s", got, want)
			}
		})
	}
}
