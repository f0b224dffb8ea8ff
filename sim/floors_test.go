package sim_test

import (
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"testing"

	"github.com/hedgefleet/hedge/internal/floorgen"
	"github.com/hedgefleet/hedge/sim"
)

var floors = flag.Int("floors", 4, "how many generated floors to run")

func TestGeneratedFloorsHaveNoCollisionOrDeadlock(t *testing.T) {
	for seed := uint64(1); seed <= uint64(*floors); seed++ {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			text := floorgen.Fleet(seed)
			if err := os.WriteFile(filepath.Join(t.ArtifactDir(), "fleet.yaml"), []byte(text), 0o644); err != nil {
				t.Fatal(err)
			}
			run(t, parse(t, text), sim.Options{Seed: seed}).mustHold(t)
		})
	}
}
