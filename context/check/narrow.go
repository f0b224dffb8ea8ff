package check

import (
	"fmt"
	"math"
	"slices"
	"strings"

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
	region, here := s.space.Site.Region(target.Region)
	return here && len(s.floor.Config.Building.Lifts) == 0 && r.islands != nil && // Lifts may join islands.
		!r.islands.Touches(r.number, region.Shape)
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

// narrowAtTimes finds the targets to which no route fits while the rules close some areas, though they leave a way.
func (s subject) narrowAtTimes(idle *game.Proof, from start, won []game.Target) []Finding {
	trials := survey{space: s.space}
	for _, closure := range idle.Closures(from.cell) {
		var regions, closed []string
		left := trials.island(closure.Areas, s.robot.Start.Point())
		for _, target := range won {
			if closure.Leaves(target) && s.cutOff(left, target) && !s.cutOff(from.island, target) {
				regions = append(regions, target.Region)
			}
		}
		for _, area := range closure.Areas {
			closed = append(closed, area.String())
		}
		if len(regions) > 0 {
			return []Finding{{
				Kind: Narrow, Warning: true, Regions: regions,
				Text: fmt.Sprintf("it would find no route while its rules close %s: routes keep %.0f cm from that, which closes the way; widen it",
					strings.Join(closed, " and "), 100*s.space.Area.Route),
			}}
		}
	}
	return nil
}

// seams finds the slivers between regions that are too thin for the game, and that the rules forbid.
func (s subject) seams(idle *game.Proof) []Finding {
	var findings []Finding
	for _, seam := range idle.Seams() {
		width := s.sliver(seam)
		if width == 0 {
			continue
		}
		how := "apart"
		if seam.Overlap {
			how = "into each other"
		}
		findings = append(findings, Finding{
			Kind: Seam, Warning: true,
			Text: fmt.Sprintf("it would break its rules between %s and %s, which are drawn %.1f cm %s; give them the same border", seam.From, seam.To, 100*width, how),
		})
	}
	return findings
}

// sliver returns how wide the gap or overlap at a seam is, or zero if the robot can cross none.
func (s subject) sliver(seam game.Seam) float64 {
	const (
		stride, leastLength = 0.05, 0.3  // Borders that only cross are near each other for less.
		thinnest, widest    = 1e-3, 0.08 // Anything wider is a cell of the game.
	)
	from, _ := s.floor.Region(seam.From)
	level := s.floor.Level(from.Level)
	to, sameLevel := level.Region(seam.To)
	if !sameLevel { // The game steps between them by a lift.
		return 0
	}
	corners, length := from.Outline(), 0.0
	for i, a := range corners {
		b := corners[(i+1)%len(corners)]
		count := math.Ceil(a.Dist(b) / stride)
		for j := range int(count) {
			p := a.Lerp(b, float64(j)/count)
			width := to.Distance(p)
			if seam.Overlap {
				width = -width
			}
			if width < thinnest || width > widest || level.Clearance(p) < s.space.Radius {
				length = 0
			} else if length += a.Dist(b) / count; length >= leastLength {
				return width
			}
		}
	}
	return 0
}
