package mapfile

import (
	"encoding/json"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/hedgefleet/hedge/internal/need"
	"github.com/hedgefleet/hedge/site"
)

// published is a real map, and what another reader made of it.
type published struct {
	name, path string
	want       summary
}

type summary struct {
	width, height           int
	resolution, x, y        float64
	free, occupied, unknown int
}

func publishedMaps(t testing.TB) []published {
	dir := filepath.Join(need.Shared(t), "sites")
	table, err := os.ReadFile(filepath.Join(dir, "expected.tsv"))
	if err != nil {
		t.Fatal(err)
	}
	var maps []published
	for _, row := range strings.Split(strings.TrimSpace(string(table)), "\n")[1:] {
		var name string
		var w summary
		if _, err := fmt.Sscan(row, &name, &w.width, &w.height, &w.resolution, &w.x, &w.y, &w.free, &w.occupied, &w.unknown); err != nil {
			t.Fatal(err)
		}
		maps = append(maps, published{name, filepath.Join(dir, name), w})
	}
	return maps
}

func (m published) load(t testing.TB) *site.Grid {
	g, err := Load(m.path, 0)
	if err != nil {
		t.Fatal(err)
	}
	return g
}

func TestPublishedMaps(t *testing.T) {
	for _, m := range publishedMaps(t) {
		g := m.load(t)
		got := summary{width: g.Width, height: g.Height, resolution: g.Resolution, x: g.Origin.X, y: g.Origin.Y}
		if got.free, got.occupied, got.unknown = g.Counts(); got != m.want {
			t.Errorf("%s: got %+v, want %+v", m.name, got, m.want)
		}
		if data, err := json.Marshal(g); err != nil || len(data) > 256<<10 {
			t.Errorf("%s: its JSON has %d bytes, %v", m.name, len(data), err)
		}
	}
}

// BenchmarkPublishedMaps queries each map at random free places.
func BenchmarkPublishedMaps(b *testing.B) {
	for _, m := range publishedMaps(b) {
		b.Run(m.name, func(b *testing.B) {
			layout := site.Layout{Grid: m.load(b)}
			s, err := site.New(layout)
			if err != nil {
				b.Fatal(err)
			}
			rng, bounds := rand.New(rand.NewPCG(1, 0)), s.Bounds()
			var places []site.Point
			for len(places) < 1024 {
				p := site.Point{X: bounds.Min.Lerp(bounds.Max, rng.Float64()).X, Y: bounds.Min.Lerp(bounds.Max, rng.Float64()).Y}
				if s.Clearance(p) > 0 {
					places = append(places, p)
				}
			}
			run := func(name string, f func(p site.Point, step float64)) {
				b.Run(name, func(b *testing.B) {
					for i := 0; b.Loop(); i++ {
						f(places[i/360%len(places)], float64(i%360))
					}
				})
			}
			run("New", func(site.Point, float64) { _, _ = site.New(layout) })
			run("Clearance", func(p site.Point, step float64) { s.Clearance(site.Point{X: p.X + step/1000, Y: p.Y}) })
			run("Cast12m", func(p site.Point, step float64) { s.Cast(p, site.Polar(1, step/57.3), 12) })
		})
	}
}
