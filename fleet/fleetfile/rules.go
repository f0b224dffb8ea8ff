package fleetfile

import (
	"slices"
	"strconv"
	"strings"

	"github.com/hedgefleet/hedge/events"
	"github.com/hedgefleet/hedge/fleet"
	"github.com/hedgefleet/hedge/internal/input/tree"
	"github.com/hedgefleet/hedge/logic/ltl"
)

func rules(dst *[]fleet.Rule) form {
	return oneOrList(dst, func(r *fleet.Rule) form {
		return form{schema{Type: "string"}, func(n *tree.Node) error {
			if n.Kind != tree.Scalar {
				return n.Unexpected("a formula", `write one in quotes, such as "G !at(self, q1)"`)
			}
			r.Text, r.Line = strings.TrimRight(n.Text, " \t\n"), n.Line
			return nil
		}}
	}).then(checkUnsplit)
}

// checkUnsplit catches [G !at(self, q1)], which to YAML is a list of two.
func checkUnsplit(rules *tree.Node) error {
	for _, n := range rules.Items {
		if rules.Flow && n.Plain && strings.Count(n.Text, "(") > strings.Count(n.Text, ")") {
			return n.Error("inside [ ], a comma ends a formula that is not in quotes", "put the formula in quotes")
		}
	}
	return nil
}

// fleetRules are the formulas that a file gives once, for every robot.
type fleetRules struct {
	assume, guarantee []fleet.Rule
	origins           map[string][]string // It leads from the key of a robot's copy to the key in the file.
}

func (r *fleetRules) form() form {
	return object("the fleet's rules",
		optional("assume", rules(&r.assume), "formulas that every robot may count on"),
		optional("guarantee", rules(&r.guarantee), "formulas that every robot must keep to"),
	)
}

// maxCopied is the most bytes that the robots' copies of the rules may take. More would not fit in
// the log, and is refused before it is made.
const maxCopied = events.MaxSize

// fit reports whether so many robots can each have a copy.
func (r *fleetRules) fit(robots int) bool {
	size := 0
	for _, rule := range slices.Concat(r.assume, r.guarantee) {
		size += len(`{"text":"","line":1}`) + len(rule.Text)
	}
	return size <= maxCopied/max(robots, 1)
}

// handOut adds the rules to each robot's own. A rule that names a robot is for all the others.
func (r *fleetRules) handOut(robots []fleet.Robot) {
	r.origins = map[string][]string{}
	add := func(section string, given []fleet.Rule, own func(*fleet.Robot) *[]fleet.Rule) {
		for i, rule := range given {
			named := agentsIn(rule)
			for j := range robots {
				if robot, list := robots[j].Name, own(&robots[j]); !slices.Contains(named, robot) {
					r.origins[flatten("robots", robot, section, strconv.Itoa(len(*list)))] = []string{"rules", section, strconv.Itoa(i)}
					*list = append(*list, rule)
				}
			}
		}
	}
	add("assume", r.assume, func(robot *fleet.Robot) *[]fleet.Rule { return &robot.Assume })
	add("guarantee", r.guarantee, func(robot *fleet.Robot) *[]fleet.Rule { return &robot.Guarantee })
}

// origin returns the key at which the file has a value.
func (r *fleetRules) origin(key []string) []string {
	if origin, copied := r.origins[flatten(key...)]; copied {
		return origin
	}
	return key
}

func flatten(key ...string) string { return strings.Join(key, "\x00") }

// agentsIn lists whose places a rule speaks of. Validation reports a rule that does not parse.
func agentsIn(rule fleet.Rule) []string {
	formula, err := ltl.Parse(rule.Text)
	if err != nil {
		return nil
	}
	var agents []string
	for _, atom := range formula.Atoms() {
		if atom.Name == "at" && len(atom.Args) == 2 {
			agents = append(agents, atom.Args[0])
		}
	}
	return agents
}
