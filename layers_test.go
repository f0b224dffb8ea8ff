package hedge_test

import (
	"go/parser"
	"go/token"
	"io/fs"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/hedgefleet/hedge/internal/need"
)

const module = "github.com/hedgefleet/hedge/"

// rows are the top folders, and the packages under internal, lowest first.
var rows = [][]string{
	{"internal/assignment", "internal/floorgen", "internal/frontier", "internal/input", "internal/mcap", "internal/metrics", "internal/mqtt", "internal/nearby", "internal/need", "internal/parts", "internal/release", "internal/table", "internal/trig", "internal/rosbridge", "internal/web"},
	{"logic", "solver", "internal/browser", "internal/yamledit"},
	{"site", "internal/solverbench"},
	{"events", "internal/rmf", "internal/roadmap"},
	{"broker", "internal/status"},
	{"fleet"},
	{"internal/monitor", "internal/space", "internal/turns", "internal/vda", "internal/walk"},
	{"fleet/floor", "internal/survey"},
	{"context"},
	{"agent"},
	{"sim", "replay", "dashboard"},
	{"internal/editor", "internal/plot", "internal/standin", "internal/tally"},
	{"internal/figures", "internal/foxglove", "internal/report", "internal/sweep"},
	{"cmd"},
}

// Folders of data. A package there only embeds its files, for any row to use.
var data = []string{"deploy", "docs", "examples"}

// row returns the index of a top folder in rows, or -1.
func row(folder string) int {
	return slices.IndexFunc(rows, func(r []string) bool { return slices.Contains(r, folder) })
}

// top is the folder that a path belongs to: its first two parts if they have a row, or else its first.
func top(path string) string {
	parts := strings.Split(filepath.ToSlash(path), "/")
	if two := strings.Join(parts[:min(2, len(parts))], "/"); row(two) >= 0 {
		return two
	}
	return parts[0]
}

func TestImportsPointDown(t *testing.T) {
	files := sourceFiles(t)
	if len(files) == 0 {
		t.Fatal("found no source files")
	}
	for _, path := range files {
		from := top(path)
		if row(from) < 0 && !slices.Contains(data, from) && path != "doc.go" {
			t.Errorf("%s is in no row", path)
			continue
		}
		file, err := parser.ParseFile(token.NewFileSet(), path, nil, parser.ImportsOnly)
		if err != nil {
			t.Fatal(err)
		}
		for _, spec := range file.Imports {
			imported, _ := strconv.Unquote(spec.Path.Value)
			inside, ours := strings.CutPrefix(imported, module)
			if to := top(inside); ours && to != from && row(to) >= row(from) {
				t.Errorf("%s imports %s, which is not in a lower row", path, inside)
			}
		}
	}
}

// sourceFiles lists the Go files of every platform, without tests.
func sourceFiles(t *testing.T) []string {
	var files []string
	err := filepath.WalkDir(".", func(path string, entry fs.DirEntry, err error) error {
		switch {
		case err != nil:
			return err
		case entry.IsDir() && path != "." && (entry.Name() == "testdata" || entry.Name()[0] == '.'):
			return fs.SkipDir
		case strings.HasSuffix(path, ".go") && !strings.HasSuffix(path, "_test.go"):
			files = append(files, path)
		}
		return nil
	})
	if err != nil {
		t.Fatal(err)
	}
	return files
}

// The agent runs on a robot's small computer.
func TestAgentLinksNoServerPlotsOrDashboard(t *testing.T) {
	const agent = "./cmd/hedge-agent"
	list := exec.CommandContext(t.Context(), need.Program(t, "go"), "list", "-deps", agent)
	list.Stderr = t.Output()
	linked, err := list.Output()
	if err != nil {
		t.Fatal(err)
	}
	for path := range strings.FieldsSeq(string(linked)) {
		for _, heavy := range []string{"github.com/nats-io/nats-server", "github.com/eclipse/paho.mqtt.golang", "gonum.org/v1/plot", module + "dashboard"} {
			if path == heavy || strings.HasPrefix(path, heavy+"/") {
				t.Errorf("%s links %s", agent, path)
			}
		}
	}
}
