package sim_test

import (
	"math"
	"os"
	"path/filepath"
	"testing"

	"github.com/hedgefleet/hedge/context/check"
	"github.com/hedgefleet/hedge/fleet/fleetfile"
	"github.com/hedgefleet/hedge/sim"
)

func TestADurativeActionTakesItsDuration(t *testing.T) {
	const text = `(define (domain lab) (:predicates (clean ?b))
  (:durative-action wipe :duration (= ?duration 4) :effect (at end (clean bench))))
(define (problem night) (:goal (clean bench)))`
	folder := t.TempDir()
	if err := os.WriteFile(filepath.Join(folder, "lab.pddl"), []byte(text), 0o666); err != nil {
		t.Fatal(err)
	}
	f, err := fleetfile.Parse(filepath.Join(folder, "fleet.yaml"), []byte(`version: 1
site: {size: [3, 3]}
pddl: {domain: lab.pddl, problem: lab.pddl, actions: {wipe: {by: bot}}}
robots: {bot: {start: [1, 1, 0], guarantee: [F goal]}}
simulation: {duration: 6}`))
	if err != nil {
		t.Fatal(err)
	}
	if report, err := check.Fleet(f); err != nil || len(report.Findings) != 1 || report.Findings[0].Kind != check.Undeclared {
		t.Errorf("the check finds %+v, %v", report, err)
	}
	s := start(t, f, sim.Options{})
	for !s.Over() {
		step(t, s)
	}
	if done := s.Result().Actions; len(done) != 1 || math.Abs(done[0].At-4) > 0.5 {
		t.Errorf("done: %+v", done)
	}
}
