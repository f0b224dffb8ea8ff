package main

import (
	"bytes"
	"io"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/alecthomas/kong"

	"github.com/hedgefleet/hedge/cmd/internal/program"
)

var (
	fenced   = regexp.MustCompile("(?ms)^ *```(\\w*)\n(.*?)^ *```")
	shown    = regexp.MustCompile(`(?m)^ *(?:\$ )?hedge (.*)`)
	word     = regexp.MustCompile(`'[^']*'|"[^"]*"|\S+`)
	linkedTo = regexp.MustCompile(`\]\(([^)#:]+)(?:#[^)]*)?\)`)
)

// pages returns the manual's text by absolute path.
func pages(t *testing.T) map[string]string {
	root, err := filepath.Abs("../..")
	if err != nil {
		t.Fatal(err)
	}
	paths, _ := filepath.Glob(filepath.Join(root, "docs", "*.md"))
	texts := map[string]string{}
	for _, path := range append(paths, filepath.Join(root, "README.md")) {
		text, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		texts[path] = string(text)
	}
	return texts
}

// commandsIn returns the arguments of each hedge command in a page's code blocks.
func commandsIn(page string) [][]string {
	var commands [][]string
	for _, block := range fenced.FindAllStringSubmatch(page, -1) {
		for _, line := range shown.FindAllStringSubmatch(strings.ReplaceAll(block[2], "\\\n", " "), -1) {
			var args []string
			for _, w := range word.FindAllString(line[1], -1) {
				if strings.ContainsAny(w[:1], "#|>&") {
					break
				}
				args = append(args, strings.Trim(w, `'"`))
			}
			commands = append(commands, args)
		}
	}
	return commands
}

func TestTheManualsLinksLeadSomewhere(t *testing.T) {
	for path, page := range pages(t) {
		for _, link := range linkedTo.FindAllStringSubmatch(page, -1) {
			if _, err := os.Stat(filepath.Join(filepath.Dir(path), link[1])); err != nil {
				t.Errorf("%s: %v", filepath.Base(path), err)
			}
		}
	}
}

// Commands that end by themselves and need no running fleet are run, in each page's order.
// The rest must at least be commands, with those flags; other tests run them.
func TestTheManualsCommandsWork(t *testing.T) {
	if testing.Short() {
		t.Skip("takes long under the race detector")
	}
	examples, err := filepath.Abs("../../examples")
	if err != nil {
		t.Fatal(err)
	}
	ran := 0
	for path, page := range pages(t) {
		t.Chdir(t.TempDir())
		if err := os.Symlink(examples, "examples"); err != nil {
			t.Fatal(err)
		}
		for _, args := range commandsIn(page) {
			parser := kong.Must(&cli{}, kong.Vars{"version": "", "broker": ""})
			if trace, err := kong.Trace(parser, args); err != nil || trace.Error != nil {
				t.Errorf("%s: hedge %v: %v %v", filepath.Base(path), args, err, trace.Error)
			}
			offline := slices.Contains([]string{"init", "check", "sim", "map", "replay", "synth", "schema", "completion"}, args[0])
			if !offline || slices.Contains(args, "--http") || slices.Contains(args, "--help") {
				continue
			}
			var complaint bytes.Buffer
			switch code := run(t.Context(), args, console{Out: io.Discard, Err: &complaint}); {
			case code != program.ExitBadInput:
				ran++
			case !strings.Contains(complaint.String(), "cannot read the file") || strings.Contains(complaint.String(), "examples/"):
				t.Errorf("%s: hedge %v: %s", filepath.Base(path), args, &complaint) // and not for want of a file of the reader's own
			}
		}
	}
	if ran < 15 {
		t.Errorf("only %d commands ran", ran)
	}
}

func TestTheReadmesFleetCanKeepItsRules(t *testing.T) {
	readme, err := os.ReadFile("../../README.md")
	if err != nil {
		t.Fatal(err)
	}
	blocks := fenced.FindAllSubmatch(readme, -1)
	yaml := blocks[slices.IndexFunc(blocks, func(block [][]byte) bool { return string(block[1]) == "yaml" })][2]
	path := filepath.Join(t.TempDir(), "fleet.yaml")
	if err := os.WriteFile(path, yaml, 0o644); err != nil {
		t.Fatal(err)
	}
	var out bytes.Buffer
	if code := run(t.Context(), []string{"check", path}, console{Out: &out, Err: &out}); code != 0 {
		t.Errorf("exit %d: %s", code, &out)
	}
}
