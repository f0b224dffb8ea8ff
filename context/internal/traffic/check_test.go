package traffic

import (
	"strings"
	"testing"
)

// Every other test leans on Check, so it must be able to fail.
func TestCheckFindsEachBrokenInvariant(t *testing.T) {
	forgetWaits := func(r *robot) {
		for i := range r.Steps {
			r.Steps[i].After = nil
		}
	}
	for want, spoil := range map[string]func(a, b *robot){
		"waits in a cycle": func(a, b *robot) { stepRef{a, a.Granted + 1}.waitFor(stepRef{b, b.last() - 1}) },
		"was taken back":   func(a, _ *robot) { a.Granted-- },
		"are both granted": func(_, b *robot) { forgetWaits(b); b.Granted = b.last() },
		"goes first":       func(_, b *robot) { forgetWaits(b) },
		"needs later": func(a, b *robot) {
			forgetWaits(b)
			a.Steps = append(a.Steps[:1], step{At: b.end()})
			a.Granted, a.ToldLimit = 0, 0
		},
	} {
		s := newScene(t, "floor 0.6\n##b#\n##.#\na..X\n##Y#")
		s.play("claim a X\ntick\nclaim b Y\ntick")
		spoil(s.traffic.byName["a"], s.traffic.byName["b"])
		s.traffic.changed()
		if err := s.traffic.Check(); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
