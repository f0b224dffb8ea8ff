package space

import (
	"github.com/hedgefleet/hedge/internal/roadmap"
	"github.com/hedgefleet/hedge/site"
)

// Space is one level as one model drives it. It never changes, and robots of a model share it.
type Space struct {
	Profile
	Level   string // It is empty on a site with one level.
	Site    *site.Site
	Roadmap *roadmap.Roadmap
}

// New lays a profile's roadmap over a level.
func New(p Profile, level string, s *site.Site) *Space {
	fit := roadmap.Fit{Radius: p.Radius, Speed: p.Speed, WallMargin: p.Wall.Route, AreaMargin: p.Area.Route}
	return &Space{Profile: p, Level: level, Site: s, Roadmap: roadmap.New(s, fit)}
}
