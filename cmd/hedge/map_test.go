package main

import (
	"bytes"
	"encoding/csv"
	"encoding/json"
	"flag"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"testing"

	"github.com/hedgefleet/hedge/internal/need"
)

var everyMap = flag.Bool("every-map", false, "try hedge init on every published map")

func TestMapAgreesWithPublishedSites(t *testing.T) {
	if testing.Short() {
		t.Skip("only computes, which takes long under the race detector")
	}
	t.Parallel()
	sites := filepath.Join(need.Shared(t), "sites")
	table, err := os.ReadFile(filepath.Join(sites, "expected.tsv"))
	if err != nil {
		t.Fatal(err)
	}
	reader := csv.NewReader(bytes.NewReader(table))
	reader.Comma = '\t'
	rows, err := reader.ReadAll()
	if err != nil || len(rows) < 2 {
		t.Fatal("found no maps", err)
	}
	for _, row := range rows[1:] {
		out, err := exec.CommandContext(t.Context(), "hedge", "map", "--json", filepath.Join(sites, row[0])).Output()
		var m mapSummary
		if err != nil || json.Unmarshal(out, &m) != nil {
			t.Fatalf("%s: %q, %v", row[0], out, err)
		}
		got := []float64{float64(m.Width), float64(m.Height), m.Resolution, m.Origin.X, m.Origin.Y, float64(m.Free), float64(m.Occupied), float64(m.Unknown)}
		if !slices.EqualFunc(got, row[1:], func(value float64, text string) bool {
			want, err := strconv.ParseFloat(text, 64)
			return err == nil && value == want
		}) {
			t.Errorf("got %v, want %v", got, row)
		}
	}
}

func TestInitOnPublishedMapsServesEveryOrder(t *testing.T) {
	if testing.Short() {
		t.Skip("only computes, which takes long under the race detector")
	}
	t.Parallel()
	pattern := "tb3_sandbox"
	if *everyMap {
		pattern = "*"
	}
	maps, err := filepath.Glob(filepath.Join(need.Shared(t), "sites", "nav2", pattern, "*.yaml"))
	if err != nil || len(maps) == 0 {
		t.Fatal("found no maps", err)
	}
	for _, path := range maps {
		name := filepath.Base(filepath.Dir(path))
		t.Run(name, func(t *testing.T) {
			file := filepath.Join(t.TempDir(), "fleet.yaml")
			for _, args := range [][]string{{"init", file, "--map", path}, {"check", file}, {"sim", file}} {
				out, err := exec.CommandContext(t.Context(), "hedge", args...).CombinedOutput()
				if name == "negate_tiny" && bytes.Contains(out, []byte("no room")) {
					return
				}
				// A published map may itself deserve a warning, as one with a turned origin does. The fleet may not.
				if err != nil || bytes.Count(out, []byte("warning")) > bytes.Count(out, []byte("warning: the map:")) {
					t.Fatalf("hedge %s: %v\n%s", args[0], err, out)
				}
			}
		})
	}
}
