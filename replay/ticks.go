package replay

import (
	"encoding/json"
	"maps"
	"slices"
	"time"

	"github.com/google/uuid"

	"github.com/hedgefleet/hedge/agent"
	"github.com/hedgefleet/hedge/events"
)

const (
	mostBoots = 4                       // of one robot, whose ticks may be mixed in the log
	tickGrace = 2500 * time.Millisecond // by which a robot's ticks may trail its reports
)

// robot is how far one robot's ticks have been replayed.
type robot struct {
	boots []*boot // the latest first

	report        events.Event // the last
	reportedBoot  int64
	reportedSince time.Time // of the first report of that boot
	tickedAt      time.Time
	silent        bool // the log says that it has not been heard since its last report
}

// boot is one life of a robot's agent.
type boot struct {
	id, next int64
	config   uuid.UUID
	agent    *agent.Agent // before tick next, or nil if the replay has left the log
}

func (v *verifier) robot(name string) *robot {
	r := v.robots[name]
	if r == nil {
		if r = new(robot); len(v.robots) < mostRobots {
			v.robots[name] = r
		}
	}
	return r
}

func (r *robot) reported(e events.Event, report events.Report) {
	if r.report.Data == nil || report.Boot != r.reportedBoot {
		r.reportedBoot, r.reportedSince = report.Boot, e.Time
	}
	r.report, r.silent = e, false
}

// boot finds the life that a batch belongs to, and reports whether the log has had it before.
func (r *robot) boot(id int64) (b *boot, known bool) {
	if i := slices.IndexFunc(r.boots, func(b *boot) bool { return b.id == id }); i >= 0 {
		return r.boots[i], true
	}
	r.boots = slices.Insert(r.boots[:min(len(r.boots), mostBoots-1)], 0, &boot{id: id})
	return r.boots[0], false
}

func (b *boot) leadsTo(batch events.Ticks) bool {
	return b.agent != nil && batch.First == b.next && batch.Config == b.config
}

func (v *verifier) ticks(e events.Event, batch events.Ticks) {
	if len(batch.Ticks) == 0 {
		return
	}
	name := e.Source.Name
	r := v.robot(name)
	b, known := r.boot(batch.Boot)
	switch {
	case batch.First < b.next:
		b = new(boot) // sent twice, as its acknowledgement was lost
	case batch.First == b.next+batch.Lost:
		v.Lost += int(batch.Lost)
	case known || v.opening == nil:
		v.differ(e, nil, nil, "%s's ticks %d to %d are missing, and no restart or lost link accounts for them", name, b.next, batch.First-1)
	}
	if e.Time.After(r.tickedAt) {
		r.tickedAt = e.Time
	}
	checked := v.Ticks
	if err := guard(func() error { return v.decide(e, batch, b) }); err != nil {
		b.agent = nil
		v.differ(e, nil, nil, "%s's ticks cannot be replayed: %v", name, err)
	}
	v.Unchecked += len(batch.Ticks) - (v.Ticks - checked)
	b.next, b.config = batch.First+int64(len(batch.Ticks)), batch.Config
}

// decide runs a batch from its checkpoint, so that a rounding error cannot grow for long.
func (v *verifier) decide(e events.Event, batch events.Ticks, b *boot) (err error) {
	name, tolerant := e.Source.Name, v.foreign(batch.Build)
	switch f := v.context.floor(batch.Config); {
	case b.leadsTo(batch):
		if memory, err := b.agent.Checkpoint(); err == nil && !tolerant && !agree(batch.Memory, memory, false) {
			v.differ(e, batch.Memory, memory, "%s's memory at tick %d differs", name, batch.First)
		}
	case f != nil:
		if b.agent, err = agent.New(f, name, batch.Boot); err != nil {
			return err
		}
	default:
		if b.agent = nil; v.opening == nil && !v.factsLost {
			v.differ(e, nil, nil, "the log lacks the configuration of %s's ticks", name)
		}
		return nil
	}
	if err := b.agent.Restore(batch.Memory); err != nil {
		return err
	}
	for i, tick := range batch.Ticks {
		logged, replayed := encodeDecision(tick.Decided, tolerant), encodeDecision(b.agent.Tick(tick.Saw), tolerant)
		if v.Ticks++; !agree(logged, replayed, tolerant) {
			e.Time, b.agent = timeOf(tick), nil
			v.differ(e, logged, replayed, "%s's decision at tick %d differs", name, batch.First+int64(i))
			break
		}
	}
	return nil
}

// encodeDecision leaves out, for another build, the solver's own account: rounding can change
// how many steps it takes, and the far end of a plan, without changing what the robot does.
func encodeDecision(d events.Decision, tolerant bool) json.RawMessage {
	if tolerant {
		d.Solve, d.Game, d.State.Plan = events.Solve{}, nil, nil
	}
	return encode(d)
}

// checkLastTicks looks for robots that were still reporting well after their last tick.
func (v *verifier) checkLastTicks() {
	for _, name := range slices.Sorted(maps.Keys(v.robots)) {
		r := v.robots[name]
		if r.tickedAt.IsZero() && v.opening != nil && v.opening.TicksAfter > 0 {
			continue // all that it sent may have aged out of the store
		}
		if r.report.Data != nil && !r.silent && r.report.Time.Sub(r.tickedAt) > tickGrace && r.report.Time.Sub(r.reportedSince) > tickGrace {
			v.differ(r.report, nil, nil, "%s's last ticks are missing, and no restart or lost link accounts for them", name)
		}
	}
}
