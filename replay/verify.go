package replay

import (
	"encoding/json"
	"fmt"
	"slices"

	"github.com/hedgefleet/hedge/events"
)

const mostDifferences = 20

type verifier struct {
	Verdict
	course
	context  derivation
	robots   map[string]*robot
	astray   bool // the fold has missed a fact, or failed
	tolerant bool // another build derived the facts
}

// Verify derives every derived fact and decides every tick of a log again. What this build
// computed on this kind of CPU must come out the same to the bit. The error is for a file
// that is no log, or is beyond a limit.
func Verify(log Log) (Verdict, error) {
	v := verifier{Verdict: Verdict{Differences: []Difference{}}, robots: map[string]*robot{}}
	opened := false
	for e, err := range v.follow(log) {
		if err == nil && !opened {
			opened = true
			v.open()
		}
		if err == nil {
			e, err = e.Decoded()
		}
		if fatal(err) {
			return v.Verdict, err
		} else if err != nil {
			v.note(Difference{Problem: err.Error()})
		} else if batch, ok := e.Data.(events.Ticks); ok {
			v.ticks(e, batch)
		} else {
			v.fact(e)
		}
	}
	v.judge(v.context.overdue())
	v.checkLastTicks()
	if v.Facts == 0 {
		v.note(Difference{Problem: "the log has no facts"})
	}
	return v.Verdict, nil
}

func (v *verifier) open() {
	if err := v.context.open(v.opening); err != nil {
		v.astray = true
		v.note(Difference{Problem: err.Error()})
	}
	if configured, ok := v.context.fold.Configured().Data.(events.Configured); ok {
		v.tolerant = v.foreign(configured.Build)
		v.tolerant = v.foreign(v.opening.Build) || v.tolerant
	}
}

// isVehicle reports whether a robot speaks VDA 5050, and so has no ticks.
func (v *verifier) isVehicle(name string) bool {
	f := v.context.fold.Floor()
	if f == nil {
		return false
	}
	robot, _ := f.Config.Robot(name)
	return robot.VDA5050 != nil
}

// foreign reports whether a build is not this one, and notes it if so.
func (v *verifier) foreign(build events.Build) bool {
	if build == events.ThisBuild() {
		return false
	}
	if !slices.Contains(v.OtherBuilds, build) && len(v.OtherBuilds) < mostDifferences {
		v.OtherBuilds = append(v.OtherBuilds, build)
	}
	return true
}

func (v *verifier) note(d Difference) {
	if len(v.Differences) < mostDifferences {
		v.Differences = append(v.Differences, d)
	} else {
		v.Omitted++
	}
}

func (v *verifier) differ(e events.Event, logged, replayed json.RawMessage, format string, args ...any) {
	v.note(Difference{
		Event: e.ID, Type: e.Data.Type(), Time: e.Time, Seconds: v.seconds(e.Time),
		Problem: fmt.Sprintf(format, args...), Logged: logged, Replayed: replayed,
	})
}

func (v *verifier) fact(e events.Event) {
	v.Facts++
	pairs, err := v.context.read(e)
	if err != nil && !v.astray {
		v.astray = true
		v.differ(e, nil, nil, "fact %d cannot be replayed: %v", e.Seq, err)
	}
	v.judge(pairs)
	switch data := e.Data.(type) {
	case events.Configured:
		if v.context.fold.Configured().ID == e.ID {
			v.tolerant = v.foreign(data.Build)
		}
	case events.Report:
		if e.Permitted() && !v.isVehicle(e.Source.Name) {
			v.robot(e.Source.Name).reported(e, data)
		}
	case events.Alarm:
		if data.Kind == events.AlarmSilent && !data.Cleared {
			v.robot(data.Robot).silent = true
		}
	}
}

func (v *verifier) judge(pairs []pair) {
	for _, p := range pairs {
		switch {
		case p.agrees(v.tolerant):
			v.Derived++
		case p.inherited || v.astray || v.factsLost:
			if p.logged != nil {
				v.Unchecked++
			}
		case p.logged == nil:
			v.differ(*p.replayed, nil, encode(p.replayed.Data), "the log lacks a fact that follows from event %s", p.replayed.Cause)
		case p.replayed == nil:
			v.differ(*p.logged, encode(p.logged.Data), nil, "fact %d does not follow from the facts before it", p.logged.Seq)
		default:
			v.differ(*p.logged, unstored(*p.logged), unstored(*p.replayed), "fact %d differs", p.logged.Seq)
		}
	}
}
