package fleetfile

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/hedgefleet/hedge/fleet"
	"github.com/hedgefleet/hedge/internal/input/tree"
	"github.com/hedgefleet/hedge/site"
	"github.com/hedgefleet/hedge/site/mapfile"
)

// floor reads the site, and loads the files that it names relative to folder. It leaves a
// building file's places, doors and lifts in drawn.
func floor(f *fleet.Fleet, drawn *fleet.Config, folder string) form {
	var building string
	return layout("the site", &f.Site, folder,
		optional("road", pointer(&f.Site.Road, road), "a straight road along +y, for cars"),
		optional("levels", levels(&f.Config, folder), "a floor for each level, by name, lowest first"),
		optional("building", filePath(&building, folder), "an Open-RMF .building.yaml file"),
	).then(func(n *tree.Node) (err error) {
		for _, e := range n.Entries {
			if key := e.Key.Text; len(n.Entries) > 1 && (key == "levels" || key == "building") {
				return e.Key.Error("a site with "+key+" has no other keys", "give each of the levels its own walls and masks")
			}
		}
		if n.Get("building") != nil {
			*drawn, f.Unused, err = LoadBuilding(building)
			f.Site.Grid, f.Building.Levels = drawn.Site.Grid, drawn.Building.Levels
		}
		return n.Get("building").Blame(err)
	})
}

func level(l *site.Layout, folder string) form { return layout("a level", l, folder) }

// layout reads one floor, which is a size, a map or one of the alternatives.
func layout(what string, l *site.Layout, folder string, alternatives ...field) form {
	var (
		grid, keepout string
		cell          float64
	)
	kinds := []string{"size", "map"}
	for _, f := range alternatives {
		kinds = append(kinds, f.key)
	}
	return object(what, slices.Concat([]field{
		optional("size", pointer(&l.Size, point), "a floor from (0, 0) to [x, y], walled all round"),
		optional("map", filePath(&grid, folder), "a Nav2 .yaml or a MovingAI .map file"),
	}, alternatives, []field{
		optional("cell", number(&cell), "the side of a MovingAI map's cells, in metres"),
		optional("keepout", filePath(&keepout, folder), "the .yaml file of a Nav2 keep-out mask"),
		optional("speeds", pointer(&l.Speeds, speedMask(folder)), "a Nav2 speed mask, and how to read it"),
		optional("walls", list(&l.Walls, rect), "solid rectangles, each [x0, y0, x1, y1]"),
	})...).exactlyOne(kinds...).then(func(n *tree.Node) (err error) {
		if n.Get("levels") != nil {
			return nil // The lowest has been read into l.
		}
		if err = checkCell(n, grid, cell); err != nil {
			return err
		}
		if l.Grid, err = loadMap(n.Get("map"), grid, cell); err != nil {
			return err
		}
		if isMovingAI(keepout) {
			return n.Get("keepout").Error("a keep-out mask must be a Nav2 map", "name the mask's .yaml file")
		}
		l.Keepout, err = loadMap(n.Get("keepout"), keepout, 0)
		return err
	})
}

func speedMask(folder string) func(*site.SpeedMask) form {
	return func(m *site.SpeedMask) form {
		var path string
		m.Base, m.Multiplier = 100, -1
		return object("a speed mask",
			required("mask", filePath(&path, folder), "the mask's .yaml file"),
			optional("base", number(&m.Base), "the limit is this plus multiplier times a cell's value; 100 by default"),
			optional("multiplier", number(&m.Multiplier), "see base; -1 by default"),
			optional("absolute", boolean(&m.Absolute), "limits are in metres a second, not per cent of a robot's top speed"),
		).then(func(n *tree.Node) (err error) {
			if m.Values, err = mapfile.LoadMask(path); err != nil {
				return n.Get("mask").Blame(err)
			}
			if err := m.Validate(); err != nil {
				return n.Error(err.Error(), "give the base and multiplier that Nav2's costmap filter info server has")
			}
			return nil
		})
	}
}

func road(r *site.Road) form {
	return object("a road",
		required("lanes", integer(&r.Lanes), "how many; lane1 is the right-most"),
		required("lane_width", number(&r.LaneWidth), "in metres"),
		required("length", number(&r.Length), "in metres"),
	).then(func(n *tree.Node) error {
		if err := r.Validate(); err != nil {
			return n.Error(err.Error(), "correct it; lengths are in metres")
		}
		return nil
	})
}

// layRoad gives a site that is a road its size and its lanes, once the whole file is read.
func layRoad(l *site.Layout, file *tree.Node) error {
	if l.Road == nil {
		return nil
	}
	for _, extra := range []*tree.Node{file.Get("regions"), file.Get("site").Get("walls"), file.Get("site").Get("keepout"), file.Get("site").Get("speeds")} {
		if extra != nil {
			return extra.Error("a road has no walls, keep-out mask or regions beside its lanes", "remove this; the lanes are lane1, lane2 and so on")
		}
	}
	*l = l.Road.Layout()
	return nil
}

func isMovingAI(path string) bool { return strings.EqualFold(filepath.Ext(path), ".map") }

func checkCell(floor *tree.Node, path string, cell float64) error {
	switch given := floor.Get("cell"); {
	case given == nil && isMovingAI(path):
		return floor.Get("map").Error("a MovingAI map has no scale of its own", "add cell: the side of a cell, in metres")
	case given != nil && !isMovingAI(path):
		return given.Error("only a MovingAI map (.map) takes a cell size", "remove cell")
	case given != nil && cell <= 0:
		return given.Error(fmt.Sprintf("cell is %g m, which is out of range", cell), "give a number above 0")
	}
	return nil
}

// loadMap loads the map that n names, if there is an n.
func loadMap(n *tree.Node, path string, cell float64) (*site.Grid, error) {
	if n == nil {
		return nil, nil
	}
	grid, err := mapfile.Load(path, cell)
	return grid, n.Blame(err)
}
