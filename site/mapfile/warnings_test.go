package mapfile

import (
	"strings"
	"testing"
)

func TestWarnings(t *testing.T) {
	level := strings.Replace(plainYAML, "0.5]", "0]", 1)
	lenient := strings.Replace(level, "0.196", "0.25", 1)
	for _, c := range []struct{ yaml, picture, want string }{
		{level, plainPGM, ""},
		{plainYAML, plainPGM, "the origin has a yaw of 0.5"},
		{lenient, plainPGM, "1 cells that were never mapped"},
		{lenient, strings.Replace(plainPGM, "\xcd", "\xfe", 1), ""},
	} {
		grid, err := load(t, "floor.yaml", c.yaml, c.picture)
		if err != nil {
			t.Fatal(err)
		}
		if got := strings.Join(Warnings(grid), "\n"); !strings.HasPrefix(got, c.want) || c.want == "" && got != "" {
			t.Errorf("%q: got %q, want %q", c.yaml, got, c.want)
		}
	}
}
