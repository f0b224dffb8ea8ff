//go:build compose

package deploy

import (
	"context"
	"encoding/json"
	"fmt"
	"net/http"
	"sync"
	"testing"
	"time"

	"github.com/hedgefleet/hedge/fleet/fleetfile"
	"github.com/hedgefleet/hedge/internal/standin"
	"github.com/hedgefleet/hedge/site"
)

// verdict is how the demo's robots have really behaved.
type verdict struct {
	visited, shared time.Duration // For how long the person was in the lab, and ada too.
	rounds          int           // How often ada has come to the lab from the desk.
	bumps           int
}

func (v verdict) String() string {
	return fmt.Sprintf("the person was in the lab for %.1f s, and ada with them for %.1f s; ada made %d rounds; %d bumps", v.visited.Seconds(), v.shared.Seconds(), v.rounds, v.bumps)
}

func get[T any](url string) (value T, err error) {
	response, err := (&http.Client{Timeout: 5 * time.Second}).Get(url)
	if err != nil {
		return value, err
	}
	defer response.Body.Close()
	err = json.NewDecoder(response.Body).Decode(&value)
	return value, err
}

// referee judges the demo's rules on the true poses of the stand-in at an address, until it is asked for its verdict.
func referee(t *testing.T, address string) func() verdict {
	f, err := fleetfile.Load("demo/fleet.yaml")
	if err != nil {
		t.Fatal(err)
	}
	floor, err := site.New(f.Site)
	if err != nil {
		t.Fatal(err)
	}
	lab, _ := floor.Region("lab")
	desk, _ := floor.Region("desk")
	var v verdict
	var watching sync.WaitGroup
	ctx, stop := context.WithCancel(t.Context())
	watching.Go(func() {
		for last, fromDesk := time.Now(), true; ctx.Err() == nil; time.Sleep(50 * time.Millisecond) {
			robots, err := get[map[string]standin.Truth]("http://" + address)
			visitors, visitorsErr := get[map[string][]site.Point]("http://" + address + "/?visitors")
			passed := time.Since(last)
			if last = time.Now(); err != nil || visitorsErr != nil {
				continue
			}
			ada := robots["ada"].Pose.Point()
			if person := visitors["person"]; len(person) > 0 && lab.Contains(person[0]) {
				if v.visited += passed; lab.Contains(ada) {
					v.shared += passed
				}
			}
			if fromDesk = fromDesk || desk.Contains(ada); fromDesk && lab.Contains(ada) {
				v.rounds, fromDesk = v.rounds+1, false
			}
			v.bumps = robots["ada"].Bumps + robots["bo"].Bumps
		}
	})
	return func() verdict { stop(); watching.Wait(); return v }
}
