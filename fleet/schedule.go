package fleet

import (
	"cmp"
	"fmt"
	"strings"
	"time"
	_ "time/tzdata" // A robot or a container may have no time zones of its own.

	"github.com/robfig/cron/v3"

	"github.com/hedgefleet/hedge/events"
)

// Schedule is an order that is placed again and again.
type Schedule struct {
	Name  string       `json:"name"`
	Cron  string       `json:"cron"`           // minute, hour, day of the month, month, day of the week
	Zone  string       `json:"zone,omitempty"` // such as Europe/Berlin; empty is UTC
	Order events.Order `json:"order"`
}

func (s Schedule) name() string { return s.Name }

// Next returns the schedule's first time after t, in its zone. It is zero if none comes within
// five years, or if the schedule is not valid.
func (s Schedule) Next(t time.Time) time.Time {
	zone, err := time.LoadLocation(s.Zone)
	times, cronErr := s.parse()
	if err != nil || cronErr != nil {
		return time.Time{}
	}
	return times.Next(t.In(zone))
}

// Reference names the order for one of the times that [Schedule.Next] gives. When clocks go back
// an hour comes twice; only a schedule for every hour tells the two apart, and so runs in both.
func (s Schedule) Reference(t time.Time) string {
	if fields := strings.Fields(s.Cron); len(fields) > 1 && fields[1] == "*" {
		return s.Name + "@" + t.Format("2006-01-02T15:04Z07:00")
	}
	return s.Name + "@" + t.Format("2006-01-02T15:04")
}

func (s Schedule) parse() (cron.Schedule, error) {
	if len(strings.Fields(s.Cron)) != 5 || strings.Contains(s.Cron, "=") {
		return nil, fmt.Errorf("%.60q is not five fields", s.Cron)
	}
	return cron.ParseStandard(s.Cron)
}

func (v *validator) schedules() error {
	return cmp.Or(checkNames("schedules", names(v.Schedules), checkLabel), eachNamed("schedules", v.Schedules, v.schedule))
}

func (v *validator) schedule(k key, s Schedule) error {
	if _, err := time.LoadLocation(s.Zone); err != nil || s.Zone == "Local" {
		return k.field("zone").error(fmt.Sprintf("there is no time zone %.60q", s.Zone), "name one such as Europe/Berlin or America/Chicago")
	}
	if _, err := s.parse(); err != nil {
		return k.field("cron").error("the times cannot be read: "+err.Error(), `give minute, hour, day, month and weekday, such as "30 6 * * mon-fri"`)
	}
	first := s.Next(time.Unix(0, 0))
	switch {
	case first.IsZero():
		return k.field("cron").error("no such day ever comes", "check the day and the month")
	case v.Site.Road != nil:
		return k.error("cars take no orders", "remove the schedule")
	case s.Order.Reference != "" || !soundReference(s.Reference(first)):
		return k.error("a schedule's orders take their references from its name", "begin the name with a letter or a digit, and give no reference")
	}
	return v.request(k, s.Order)
}
