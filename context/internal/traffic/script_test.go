package traffic

import (
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

var rewrite = flag.Bool("rewrite", false, "write what the scripts print into them; then read the diff")

// TestScripts runs the files in testdata. Each is a list of paragraphs: a comment that begins
// with "//", or commands and, below a line "----", what they print. commands_test.go has the commands.
//
// After every command and clock event the invariants are checked, and so is that no two robots are
// granted one place. Now and then a traffic that is restored from a snapshot must grant the same.
func TestScripts(t *testing.T) {
	paths, err := filepath.Glob("testdata/*.txt")
	if err != nil || len(paths) == 0 {
		t.Fatal("found no scripts: ", err)
	}
	for _, path := range paths {
		t.Run(strings.TrimSuffix(filepath.Base(path), ".txt"), func(t *testing.T) { runScript(t, path) })
	}
}

func runScript(t *testing.T, path string) {
	if testing.Short() && filepath.Base(path) == "budget.txt" {
		t.Skip("only a large floor can exhaust the budget")
	}
	file, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	paragraphs := strings.Split(strings.TrimSpace(strings.ReplaceAll(string(file), "\r\n", "\n")), "\n\n")
	line := 1
	defer func() {
		if t.Failed() {
			t.Logf("in the paragraph at %s:%d", path, line)
		}
	}()
	var s *scene
	for i, paragraph := range paragraphs {
		commands, want, _ := strings.Cut(paragraph, "\n----\n")
		switch {
		case strings.HasPrefix(commands, "//"):
		case strings.HasPrefix(commands, "floor "):
			s = newScene(t, commands)
		case s == nil:
			t.Fatal("a script must begin with a floor")
		default:
			got := s.play(commands)
			if got != want && !*rewrite {
				t.Fatalf("it prints\n%s\nand not\n%s", got, want)
			}
			if paragraphs[i] = commands; got != "" {
				paragraphs[i] += "\n----\n" + got
			}
		}
		line += strings.Count(paragraph, "\n") + 2
	}
	if *rewrite {
		if err := os.WriteFile(path, []byte(strings.Join(paragraphs, "\n\n")+"\n"), 0o644); err != nil {
			t.Fatal(err)
		}
	}
}

// drawnFleet turns a paragraph that begins "floor SIDE" into a fleet file. The floor is drawn in
// squares of that many metres, with y upwards: # is a wall, a capital is a small region, and a
// small letter is a robot that starts in the region of its capital. A line "SECTION.KEY: VALUE"
// sets a key of the file.
func drawnFleet(t *testing.T, paragraph string) string {
	lines := strings.Split(paragraph, "\n")
	side := number(t, strings.TrimPrefix(lines[0], "floor "))
	var rows, walls []string
	sections, given := map[string]string{}, map[string]bool{}
	set := func(key, value string) {
		if section, name, _ := strings.Cut(key, "."); !given[key] {
			sections[section], given[key] = sections[section]+fmt.Sprintf("  %s: %s\n", name, value), true
		}
	}
	for _, line := range lines[1:] {
		if key, value, isKey := strings.Cut(line, ": "); isKey {
			set(key, value)
		} else {
			rows = append(rows, line)
		}
	}
	for i, row := range rows {
		for column, mark := range row {
			x, y := side*float64(column), side*float64(len(rows)-1-i)
			name, middle := string(mark), fmt.Sprintf("%.2f, %.2f", x+side/2, y+side/2)
			switch mark {
			case '.':
			case '#':
				walls = append(walls, fmt.Sprintf("[%.2f, %.2f, %.2f, %.2f]", x, y, x+side, y+side))
			default:
				if set("regions."+strings.ToUpper(name), "{circle: ["+middle+", 0.25]}"); mark >= 'a' {
					set("robots."+name, "{start: ["+middle+"]}")
				}
			}
		}
	}
	set("site.size", fmt.Sprintf("[%.2f, %.2f]", side*float64(len(rows[0])), side*float64(len(rows))))
	set("site.walls", "["+strings.Join(walls, ", ")+"]")
	file := "version: 1\n"
	for section, keys := range sections {
		file += section + ":\n" + keys
	}
	return file
}
