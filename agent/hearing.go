package agent

import (
	"slices"

	"github.com/hedgefleet/hedge/events"
)

// deafAfter is for how many milliseconds a robot drives on without hearing a neighbour whom the
// context service names. It covers the time that the service takes to learn that one has gone.
const deafAfter = 2000

// hearing is whether the robot hears the neighbours that it should.
type hearing struct {
	Unheard string `json:",omitempty"`
	Since   int64  `json:",omitempty"`
}

// checkHearing compares the neighbours that the brief names with those that are heard. A full
// list of others may leave one out, and shows that the robot hears.
func (a *mind) checkHearing() {
	unheard := ""
	if near := a.Brief.Near; near != nil && a.Now-a.BriefedAt <= staleBrief && len(a.in.Others) < events.MostOthers {
		for _, name := range *near {
			heard := slices.ContainsFunc(a.in.Others, func(o events.Other) bool { return o.Name == name })
			if !heard && (unheard == "" || name == a.Hearing.Unheard) {
				unheard = name
			}
		}
	}
	switch {
	case unheard == "":
		a.Hearing = hearing{}
	case unheard != a.Hearing.Unheard && a.deafTo() == "":
		a.Hearing = hearing{unheard, a.Now}
	default:
		a.Hearing.Unheard = unheard
	}
}

// deafTo names a neighbour that the robot has not heard for too long, if there is one.
func (a *mind) deafTo() string {
	if a.Now-a.Hearing.Since < deafAfter+a.Link.Lag {
		return ""
	}
	return a.Hearing.Unheard
}
