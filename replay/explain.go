package replay

import (
	"fmt"
	"strings"
	"time"

	"github.com/hedgefleet/hedge/events"
)

// String words an explanation for people, under headings. It leaves out the log's damage.
func (x Explanation) String() string {
	var text strings.Builder
	fmt.Fprintf(&text, "%s at %.2f s (%s)\n", x.Robot, x.Seconds, x.Time.Format(time.RFC3339Nano))
	for _, part := range []struct {
		heading string
		lines   []string
	}{
		{"does", x.deed()}, {"sees", x.neighbours()}, {"context", x.context()}, {"believes", x.beliefs()},
		{"keeps to", x.constraints()}, {"waits", x.waits()}, {"trouble", x.trouble()}, {"messages", x.messages()}, {"because", x.causes()},
	} {
		for _, line := range part.lines {
			fmt.Fprintf(&text, "  %-9s %s\n", part.heading, line)
			part.heading = ""
		}
	}
	return text.String()
}

func (x Explanation) deed() []string {
	if x.Tick == nil && len(x.Exchanges) > 0 {
		return []string{describeReport(x.Report)}
	} else if x.Tick == nil {
		return []string{"the log has no tick of it in the second before", "last report: " + describeReport(x.Report)}
	}
	lines := []string{describeDecision(x.Tick.Decided)}
	if solve := x.Tick.Decided.Solve; solve.Status != "" {
		lines = append(lines, fmt.Sprintf("solver: %s, iterations: %d", solve.Status, solve.Iterations))
	}
	return lines
}

func (x Explanation) neighbours() (lines []string) {
	if x.Tick != nil {
		for _, o := range x.Tick.Saw.Others {
			distance := o.At.Dist(x.Tick.Saw.Pose.Point())
			lines = append(lines, fmt.Sprintf("%s at (%.2f, %.2f), %.2f m away, %.2f m/s", o.Name, o.At.X, o.At.Y, distance, o.Velocity.Len()))
		}
	}
	return lines
}

func (x Explanation) context() []string {
	t := x.Transition
	if t == nil {
		return []string{"it has no plan yet"}
	}
	order := "no order"
	if t.Order != 0 {
		order = fmt.Sprintf("order %d", t.Order)
	}
	lines := []string{join(strings.Join(t.Context, ", "), order), "plan: " + describePlan(t.Plan)}
	for _, intent := range t.Intents {
		lines = append(lines, describeIntent(intent))
	}
	return lines
}

func (x Explanation) beliefs() (lines []string) {
	if x.Tick != nil {
		for _, b := range x.Tick.Decided.Beliefs {
			line := fmt.Sprintf("%.0f%% that %s, in %.1f s", 100*b.P, b.Move, b.Seconds)
			if b.Binding {
				line += "; this binds the plan"
			}
			lines = append(lines, line)
		}
	}
	return lines
}

func (x Explanation) constraints() (lines []string) {
	for _, rule := range x.Guarantees {
		lines = append(lines, "rule: "+rule)
	}
	if x.Game != nil && len(x.Game.Avoid) > 0 {
		lines = append(lines, "avoid: "+areas(x.Game.Avoid))
	} else if x.Transition != nil && len(x.Transition.Plan.Avoid) > 0 {
		lines = append(lines, "avoid: "+areas(x.Transition.Plan.Avoid))
	}
	if x.Grant != nil && x.Report != nil && x.Report.Claim == x.Grant.Claim && len(x.Grant.Path) > 1 {
		lines = append(lines, fmt.Sprintf("grant: to %.2f m along its route, of which it has driven %.2f", x.Grant.Limit, x.Report.Along))
	}
	if x.Tick != nil && x.Tick.Decided.Limited != "" {
		lines = append(lines, "safety filter: "+x.Tick.Decided.Limited)
	}
	return lines
}

func (x Explanation) waits() (lines []string) {
	if x.Transition != nil && x.Transition.Waiting != "" {
		lines = append(lines, x.Transition.Waiting)
	}
	if x.Grant != nil && x.Grant.Why != "" {
		lines = append(lines, x.Grant.Why)
	}
	waiter := x.Robot
	for _, w := range x.Waits {
		lines, waiter = append(lines, fmt.Sprintf("%s for %s, which is %s", waiter, w.Robot, describeReport(w.Report))), w.Robot
	}
	if len(lines) == 0 && x.Tick != nil && x.Tick.Decided.Doing == events.Waiting {
		lines = append(lines, x.Tick.Decided.Why)
	}
	return lines
}

func (x Explanation) trouble() (lines []string) {
	for _, breach := range x.Broken {
		lines = append(lines, DescribeBreach(breach))
	}
	for _, alarm := range x.Alarms {
		lines = append(lines, alarm.Text)
	}
	return lines
}

func (x Explanation) messages() (lines []string) {
	for _, link := range x.Exchanges {
		_, text := Describe(link.Event)
		lines = append(lines, fmt.Sprintf("%7.2f  %s", link.Seconds, text))
	}
	return lines
}

func (x Explanation) causes() (lines []string) {
	for _, link := range x.Causes {
		_, text := Describe(link.Event)
		lines = append(lines, fmt.Sprintf("%7.2f  %-10s  %s", link.Seconds, link.Event.Data.Type(), text))
		if cause := link.Cause; cause != nil && !is[events.Clock](*cause) && !is[events.Order](*cause) {
			lines = append(lines, fmt.Sprintf("%21s  on %s", "", describeFact(cause)))
		}
	}
	if x.Skipped > 0 {
		lines = append(lines, fmt.Sprintf("(%d steps between the first and the latest are left out)", x.Skipped))
	}
	return lines
}
