package sweep

import (
	"context"
	"errors"
	"fmt"
	"math"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"github.com/hedgefleet/hedge/fleet"
	"github.com/hedgefleet/hedge/fleet/fleetfile"
)

const stores = "../../examples/stores.yaml"

func prepare(file string, demand Demand, settings ...string) (*Plan, error) {
	s := Sweep{File: file, Demand: demand, Runs: 1}
	for _, setting := range settings {
		var axis Axis
		if err := axis.UnmarshalText([]byte(setting)); err != nil {
			return nil, err
		}
		s.Axes = append(s.Axes, axis)
	}
	return s.Prepare()
}

func firstFleet(t *testing.T, file string, demand Demand, settings ...string) *fleet.Fleet {
	t.Helper()
	p, err := prepare(file, demand, settings...)
	if err != nil {
		t.Fatal(err)
	}
	f, err := p.fleet(p.variants[0], 1)
	if err != nil {
		t.Fatal(err)
	}
	return f
}

func TestAFileWithNothingSetIsTheSameFleet(t *testing.T) {
	files, _ := filepath.Glob("../../examples/*.yaml")
	for _, file := range append(files, stores) {
		want, err := fleetfile.Load(file)
		if err != nil {
			t.Fatal(err)
		}
		got := firstFleet(t, file, Demand{})
		for _, f := range []*fleet.Fleet{got, want} {
			for _, r := range f.Robots {
				for _, rules := range [][]fleet.Rule{r.Assume, r.Guarantee} {
					for i := range rules {
						rules[i] = fleet.Rule{Text: rules[i].Text} // Their lines differ.
					}
				}
			}
		}
		if !reflect.DeepEqual(got, want) {
			t.Errorf("%s:\n got %+v\nwant %+v", file, got, want)
		}
	}
}

func TestAnyKeyCanBeSet(t *testing.T) {
	f := firstFleet(t, "../../examples/starter.yaml", Demand{},
		"robots.*.model=jackal", "tuning.threshold=0.5", "simulation.orders.1.visit=[dock, store],store", "robots.bo.strict=true", "robots=4")
	got := fmt.Sprint(f.Tuning.Threshold, f.Simulation.Orders[1].Visit, f.Simulation.Orders[0].Robot == "")
	for _, r := range f.Robots {
		got += fmt.Sprint(" ", r.Name, ":", r.Model, ":", r.Strict)
	}
	if want := "0.5 [dock store] true ada:jackal:false bo:jackal:true bo_2:jackal:true bo_3:jackal:true"; got != want {
		t.Errorf("got %s\nwant %s", got, want)
	}
}

func TestSlipsShowBeforeAnyRun(t *testing.T) {
	for setting, want := range map[string]string{
		"tuning.treshold=0.1":       `with tuning.treshold=0.1: the tuning has no key "treshold"`,
		"tuning.threshold=0.1,7":    "with tuning.threshold=7: ",
		"simulation.orders.3.at=1":  `nothing for the "3"`,
		"robots=0":                  "from 1 to 1000",
		"robots=900":                "has room for only",
		"load=2":                    "no demand",
		"robots=5..2":               "write the lower first",
		"robots":                    "write KEY=A,B",
		"robots=1,1":                "a value twice",
		"simulation.lag=0..2000000": "is no range of up to",
	} {
		if _, err := prepare(stores, Demand{}, setting); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %s", setting, err, want)
		}
	}
}

// In a Poisson process the count's variance equals its mean.
func TestDemandComesAtItsRate(t *testing.T) {
	const seeds, want = 400, 90.0
	d := Demand{Flows: []Flow{{[]string{"a"}, 40}, {[]string{"b"}, 80}}, Seconds: 1800}
	sum, squares := 0.0, 0.0
	for seed := range uint64(seeds) {
		n := float64(len(d.draw(seed, 1.5)))
		sum, squares = sum+n, squares+(n-want)*(n-want)
	}
	if math.Abs(sum/seeds-want) > 2 || math.Abs(squares/seeds-want) > 20 {
		t.Errorf("the count has mean %g and variance %g", sum/seeds, squares/seeds)
	}
}

func TestAnInterruptKeepsTheRunsThatEnded(t *testing.T) {
	p, err := prepare(stores, Demand{}, "simulation.duration=1..50")
	if err != nil {
		t.Fatal(err)
	}
	ctx, interrupt := context.WithCancel(t.Context())
	defer interrupt()
	ended, kept := 0, 0
	err = p.Run(ctx, func(n int) {
		if ended = n; n == 3 {
			interrupt()
		}
	}, func(r Run) error { kept++; return r.Err })
	if !errors.Is(err, context.Canceled) || kept != ended || kept < 3 || kept == p.Len() {
		t.Errorf("%d runs ended and %d were kept: %v", ended, kept, err)
	}
}
