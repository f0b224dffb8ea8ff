package editor

import (
	"path/filepath"
	"slices"

	"github.com/hedgefleet/hedge/fleet"
	"github.com/hedgefleet/hedge/fleet/fleetfile"
	"github.com/hedgefleet/hedge/internal/input"
	"github.com/hedgefleet/hedge/internal/input/tree"
	"github.com/hedgefleet/hedge/internal/yamledit"
	"github.com/hedgefleet/hedge/site"
	"github.com/hedgefleet/hedge/site/mapfile"
)

// ground is what lies under the things that the draft draws: each level's size or map, and all
// that a building file holds.
type ground struct {
	Site     site.Layout    `json:"site"`
	Building fleet.Building `json:"building"`
}

// ground loads the draft's. The rest of the file may be at fault.
func (d *draft) ground() (ground, error) {
	g, err := loadGround(d.doc.Root(), filepath.Dir(d.file.path))
	return g, input.InFile(d.file.path, err)
}

func loadGround(root *tree.Node, folder string) (g ground, err error) {
	if building := yamledit.At(root, "site", "building"); building != nil {
		path, err := building.Path(folder)
		if err != nil {
			return g, err
		}
		config, _, err := fleetfile.LoadBuilding(path)
		return ground{config.Site, config.Building}, building.Blame(err)
	}
	levels := yamledit.At(root, "site", "levels")
	if levels == nil || len(levels.Entries) == 0 {
		g.Site, err = loadLevel(root, folder, "site")
		return g, err
	}
	for i, e := range levels.Entries {
		layout, err := loadLevel(root, folder, "site", "levels", e.Key.Text)
		if err != nil {
			return g, err
		}
		level := fleet.Level{Name: e.Key.Text, Site: &layout}
		if i == 0 {
			g.Site, level.Site = layout, nil
		}
		g.Building.Levels = append(g.Building.Levels, level)
	}
	return g, nil
}

func loadLevel(root *tree.Node, folder string, path ...string) (layout site.Layout, err error) {
	at := func(key string) *tree.Node { return yamledit.At(root, slices.Concat(path, []string{key})...) }
	size, grid := at("size"), at("map")
	if size == nil && grid == nil {
		return layout, root.Find(path...).Error("the editor draws on a site with a size or a map", "give the site one, or edit this file as text")
	}
	load := func(n *tree.Node, cell float64) (*site.Grid, error) {
		if n == nil {
			return nil, nil
		}
		file, err := n.Path(folder)
		if err != nil {
			return nil, err
		}
		grid, err := mapfile.Load(file, cell)
		return grid, n.Blame(err)
	}
	var cell float64
	if size != nil {
		layout.Size = new(site.Point)
		err = size.Numbers("[x, y]", 2, &layout.Size.X, &layout.Size.Y)
	} else if given := at("cell"); given != nil {
		cell, err = given.Number()
	}
	if err == nil {
		layout.Grid, err = load(grid, cell)
	}
	if err == nil {
		layout.Keepout, err = load(at("keepout"), 0)
	}
	return layout, err
}
