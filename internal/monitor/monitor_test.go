package monitor_test

import (
	"encoding/json"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/hedgefleet/hedge/fleet"
	"github.com/hedgefleet/hedge/internal/monitor"
	"github.com/hedgefleet/hedge/logic/ltl"
)

var config = fleet.Config{
	Robots:   []fleet.Robot{{Name: "bot"}},
	Visitors: []fleet.Visitor{{Name: "cat"}},
	Signals:  []fleet.Signal{{Name: "alarm", By: fleet.Operator}},
}

// watch shows a monitor one step a second, each spelt as the atoms that hold, and restores
// it from JSON in between.
func watch(t *testing.T, robot fleet.Robot, steps ...string) (news []string) {
	t.Helper()
	var memory monitor.Memory
	for second, step := range steps {
		m, err := monitor.New(config, robot, memory)
		if err != nil {
			t.Fatal(err)
		}
		for _, b := range m.Observe(func(a ltl.Atom) bool { return strings.Contains(step, a.String()) }, float64(second)) {
			if b.Over {
				news = append(news, fmt.Sprintf("%d: over after %g", second, b.Seconds))
			} else {
				news = append(news, fmt.Sprintf("%d: by %s, assumed %t", second, strings.Join(b.By, " and "), b.Assumption))
			}
		}
		data, err := json.Marshal(m.Memory())
		if memory = nil; err != nil || json.Unmarshal(data, &memory) != nil {
			t.Fatal("the memory does not survive JSON", err)
		}
	}
	return news
}

func TestBreaches(t *testing.T) {
	const self, cat, wash = "at(self, lab)", "at(cat, lab)", "at(self, wash)"
	for _, c := range []struct {
		rule        string
		assumed     bool
		steps, want []string
	}{
		{"G !(at(self, lab) & at(cat, lab))", false, []string{self, self + cat, self + cat, cat, self + cat},
			[]string{"1: by cat, assumed false", "3: over after 2", "4: by bot, assumed false"}},
		{"G !alarm", true, []string{"", "alarm", ""}, []string{"1: by operator, assumed true", "2: over after 1"}},
		{"!at(self, lab) U at(self, wash)", false, []string{"", self, "", self, wash, self},
			[]string{"1: by bot, assumed false", "2: over after 1", "3: by bot, assumed false", "4: over after 1"}},
		{"G (alarm & !at(self, lab) -> (!at(self, lab) W !alarm))", false, []string{self, self + "alarm", "alarm", self + "alarm"},
			[]string{"3: by bot, assumed false"}},
		{"G F at(self, lab)", false, []string{"", "", self, "", ""}, nil},
		{"G (alarm -> X at(self, lab))", false, []string{"alarm", "alarm", "alarm" + self}, nil}, // only a change is a step
	} {
		robot := fleet.Robot{Name: "bot", Guarantee: []fleet.Rule{{Text: c.rule}}}
		if c.assumed {
			robot.Assume, robot.Guarantee = robot.Guarantee, nil
		}
		if got := watch(t, robot, c.steps...); !slices.Equal(got, c.want) {
			t.Errorf("%s: got %q, want %q", c.rule, got, c.want)
		}
	}
}

func TestARuleKeepsItsMemoryWhenOthersAreAdded(t *testing.T) {
	once := fleet.Rule{Text: "G (alarm -> G !at(self, lab))"}
	before, _ := monitor.New(config, fleet.Robot{Name: "bot", Guarantee: []fleet.Rule{once}}, nil)
	before.Observe(func(a ltl.Atom) bool { return a.Name == "alarm" }, 0)
	after, _ := monitor.New(config, fleet.Robot{Name: "bot", Guarantee: []fleet.Rule{{Text: "G F alarm"}, once}}, before.Memory())
	if news := after.Observe(func(a ltl.Atom) bool { return a.Name == "at" }, 1); len(news) != 1 || len(after.Open(2)) != 1 {
		t.Fatalf("got %+v", news)
	}
}
