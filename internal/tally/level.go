package tally

import (
	"github.com/hedgefleet/hedge/fleet"
	"github.com/hedgefleet/hedge/site"
)

// Level is one of a site's floors. The only one has the empty name.
type Level struct {
	Name string
	Site *site.Site
}

// LevelsOf lays out a fleet's levels, lowest first.
func LevelsOf(config fleet.Config) (levels []Level, err error) {
	for _, name := range config.LevelNames() {
		s, err := site.New(config.Layout(name))
		if err != nil {
			return nil, err
		}
		levels = append(levels, Level{name, s})
	}
	return levels, nil
}

// level finds a level by name, and takes one that the fleet no longer has for the lowest.
func (t *Tally) level(name string) Level { return t.levels[max(0, t.config.LevelIndex(name))] }
