package check

import (
	"fmt"
	"slices"

	"github.com/hedgefleet/hedge/context/internal/game"
	"github.com/hedgefleet/hedge/fleet"
	"github.com/hedgefleet/hedge/internal/roadmap"
	"github.com/hedgefleet/hedge/internal/space"
	"github.com/hedgefleet/hedge/site"
)

// survey cuts a space by what robots may never enter. That visits the whole map, and robots
// with different rules mostly shun the same areas, so it keeps its last answer.
type survey struct {
	space   *space.Space
	targets []game.Target
	flows   flows
	shunned []site.Area
	islands *roadmap.Islands
}

// island is where routes can take a robot. The zero value is anywhere that the game can.
type island struct {
	islands *roadmap.Islands
	number  int
}

func (s *survey) island(shunned []site.Area, from site.Point) island {
	if len(shunned) == 0 {
		return island{}
	}
	if !slices.EqualFunc(shunned, s.shunned, site.Area.Equal) {
		s.shunned, s.islands = shunned, s.space.Roadmap.Islands(shunned)
	}
	if number, ok := s.islands.Of(from); ok {
		return island{s.islands, number}
	}
	return island{} // it starts within the margin, and its first route may stay in that
}

func (s subject) cutOff(r island, target game.Target) bool {
	region, _ := s.floor.Site.Region(target.Region)
	return r.islands != nil && !r.islands.Touches(r.number, region.Shape)
}

// narrow finds the targets that the game wins by a way on which no route fits.
func (s subject) narrow(r island, won []game.Target) []Finding {
	finding := Finding{
		Kind: Narrow, Warning: true,
		Text: fmt.Sprintf("it would find no route: routes keep %.0f cm from what these rules forbid, and that closes the way; widen it", 100*s.space.Area.Route),
	}
	for _, target := range won {
		if !s.cutOff(r, target) {
			continue
		}
		if finding.Regions = append(finding.Regions, target.Region); len(finding.Regions) == 1 {
			finding.Rules = s.closing(target)
		}
	}
	if len(finding.Regions) == 0 {
		return nil
	}
	return []Finding{finding}
}

// closing returns a smallest set of guarantees that still cuts a target off.
func (s subject) closing(target game.Target) []fleet.Rule {
	trials := survey{space: s.space}
	return smallest(s.robot.Guarantee, func(rules []fleet.Rule) bool {
		idle, _ := s.guaranteeing(rules...).prove(game.Target{})
		return idle != nil && s.cutOff(trials.island(idle.Shunned(), s.robot.Start.Point()), target)
	})
}
