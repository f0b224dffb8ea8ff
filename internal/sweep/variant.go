package sweep

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/hedgefleet/hedge/context/check"
	"github.com/hedgefleet/hedge/fleet"
	"github.com/hedgefleet/hedge/fleet/fleetfile"
	"github.com/hedgefleet/hedge/internal/input"
	"github.com/hedgefleet/hedge/internal/input/tree"
)

const mostRobots = 1000

// base is the fleet file as it was written.
type base struct {
	name string
	root *tree.Node
}

func readBase(path string) (*base, error) {
	const mostBytes = 64 << 20 // The fleet file's own limit is lower, and is checked first.
	if _, err := fleetfile.Load(path); err != nil {
		return nil, err
	}
	text, err := input.ReadText(path, mostBytes)
	if err != nil {
		return nil, err
	}
	root, err := tree.Parse(text)
	return &base{path, root}, input.InFile(path, err)
}

// A variant is the file on its way to being one run's.
type variant struct {
	*base
	root   *tree.Node
	robots int // 0 leaves them as they are
	load   float64
}

func (v *variant) set(key, text string) (err error) {
	switch key {
	case robotsKey:
		if v.robots, err = strconv.Atoi(text); err != nil || v.robots < 1 || v.robots > mostRobots {
			return fmt.Errorf("give a number of robots from 1 to %d", mostRobots)
		}
		return nil
	case loadKey:
		if v.load, err = strconv.ParseFloat(text, 64); err != nil || !(v.load >= 0.001 && v.load <= 1000) {
			return errors.New("give a load from 0.001 to 1000, by which the demand is multiplied")
		}
		return nil
	}
	value, err := tree.Parse(text)
	if err != nil {
		return err
	}
	v.root, err = with(v.root, strings.Split(key, "."), value)
	return err
}

func (v *variant) read() (*fleet.Fleet, error) {
	var text strings.Builder
	spell(&text, v.root)
	return fleetfile.Parse(v.name, []byte(text.String()))
}

func (v *variant) finish(demand Demand, seed uint64) (*fleet.Fleet, error) {
	err := v.setDemand(demand, seed)
	if err == nil && v.robots > 0 {
		err = v.setRobots()
	}
	if err != nil {
		return nil, err
	}
	f, err := v.read()
	if err != nil {
		return nil, err
	}
	return f, check.Size(f)
}

// setRobots keeps the file's first robots, or adds copies of its last. Orders then
// go to whichever is free, or else more robots could be of no help.
func (v *variant) setRobots() (err error) {
	simulation, written := v.root.Get("simulation"), v.root.Get(robotsKey).Entries
	robots := &tree.Node{Kind: tree.Mapping, Entries: slices.Clone(written[:min(v.robots, len(written))])}
	if v.robots > len(written) {
		if err := v.addCopies(robots); err != nil {
			return err
		}
	}
	if v.root, err = with(v.root, []string{robotsKey}, robots); err != nil || simulation == nil || simulation.Get("orders") == nil {
		return err
	}
	orders := &tree.Node{Kind: tree.List}
	for _, order := range simulation.Get("orders").Items {
		orders.Items = append(orders.Items, without(order, "robot"))
	}
	v.root, err = with(v.root, []string{"simulation", "orders"}, orders)
	return err
}

func (v *variant) addCopies(robots *tree.Node) error {
	// The scenario may name robots that a log had and the file has not.
	f, err := (&variant{base: v.base, root: without(v.root, "simulation")}).read()
	if err != nil {
		return err
	}
	last := robots.Entries[len(robots.Entries)-1]
	model, _ := f.Robot(last.Key.Text)
	starts, err := freeStarts(f.Config, model, v.robots-len(robots.Entries))
	suffix := 1
	for _, start := range starts {
		name := model.Name
		for robots.Get(name) != nil {
			suffix++
			name = fmt.Sprint(model.Name, "_", suffix)
		}
		pose := &tree.Node{Kind: tree.List, Items: []*tree.Node{number(start.X), number(start.Y), number(model.Start.Yaw)}}
		robot, fault := with(last.Value, []string{"start"}, pose)
		robots.Entries, err = append(robots.Entries, tree.Entry{Key: quoted(name), Value: robot}), cmp.Or(err, fault)
	}
	return err
}
