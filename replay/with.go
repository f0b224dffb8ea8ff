package replay

import (
	"bytes"
	"cmp"
	"time"

	"github.com/hedgefleet/hedge/agent"
	"github.com/hedgefleet/hedge/events"
	"github.com/hedgefleet/hedge/fleet/floor"
)

// Comparison is where another configuration would first have led elsewhere. From there on
// the fleet would have seen other things, so the log cannot tell what would have followed.
type Comparison struct {
	Derived int         `json:"derived"` // facts that came out the same
	Ticks   int         `json:"ticks"`   // in which a robot did the same
	First   *Divergence `json:"first"`   // nil if there is none
	Damage  []string    `json:"damage,omitempty"`
}

// Divergence is a fact or a decision, in words, as it was and as it would have been.
type Divergence struct {
	Time     time.Time   `json:"time"`
	Seconds  float64     `json:"seconds"` // since the log began
	Type     events.Type `json:"type"`
	Robot    string      `json:"robot,omitempty"`
	Logged   string      `json:"logged"`
	Replayed string      `json:"replayed"`
}

type comparer struct {
	Comparison
	course
	floor   *floor.Floor
	context derivation
	agents  map[string]*boot
}

// With replays a log with f in place of each of its configurations. A command that is within
// [Tolerance] of the logged one counts as the same.
func With(log Log, f *floor.Floor) (Comparison, error) {
	c := comparer{floor: f, agents: map[string]*boot{}}
	opened := false
	for e, err := range c.follow(log) {
		if err == nil && !opened {
			opened = true
			err = c.open(e.Time)
		}
		// Ticks are stored late, so a later part of the log may hold an earlier divergence.
		if err == nil && (c.First == nil || e.Time.Add(-longestBatch).Before(c.First.Time)) {
			err = c.read(e)
		}
		if fatal(err) {
			return c.Comparison, err
		}
		c.Damage = noteDamage(c.Damage, err)
	}
	c.judge(c.context.overdue())
	return c.Comparison, nil
}

// open changes the configuration of a log that opens with a snapshot, as an operator would have.
func (c *comparer) open(at time.Time) error {
	if err := c.context.open(c.opening); err != nil {
		return err
	}
	if f := c.context.fold.Floor(); f == nil || bytes.Equal(f.JSON, c.floor.JSON) {
		return nil
	}
	e := c.context.fold.Configured()
	e.Time = at
	return c.read(e)
}

func (c *comparer) read(e events.Event) error {
	e, err := e.Decoded()
	if err != nil {
		return err
	}
	switch data := e.Data.(type) {
	case events.Ticks:
		return guard(func() error { return c.ticks(e.Source.Name, data) })
	case events.Configured:
		data.Fleet = c.floor.JSON
		e.Data = data
	}
	pairs, err := c.context.read(e)
	c.judge(pairs)
	return err
}

func (c *comparer) judge(pairs []pair) {
	for _, p := range pairs {
		if p.agrees(true) {
			c.Derived++
		} else if !p.inherited && !c.factsLost {
			e := cmp.Or(p.logged, p.replayed)
			c.diverge(Divergence{Time: e.Time, Type: e.Data.Type(), Robot: subject(*e), Logged: describeFact(p.logged), Replayed: describeFact(p.replayed)})
		}
	}
}

func (c *comparer) diverge(d Divergence) {
	if d.Seconds = c.seconds(d.Time); c.First == nil || d.Time.Before(c.First.Time) {
		c.First = &d
	}
}

// ticks lets an agent keep its own memory wherever it can, as the logged one is of another tuning.
func (c *comparer) ticks(name string, batch events.Ticks) (err error) {
	if _, ok := c.floor.Config.Robot(name); !ok || len(batch.Ticks) == 0 {
		return nil
	}
	b := c.agents[name]
	if b == nil || b.id != batch.Boot || !b.leadsTo(batch) {
		b = &boot{id: batch.Boot, config: batch.Config}
		if b.agent, err = agent.New(c.floor, name, batch.Boot); err == nil {
			err = b.agent.Restore(batch.Memory)
		}
		if err != nil {
			return err
		}
	}
	c.agents[name], b.next = b, batch.First+int64(len(batch.Ticks))
	for _, tick := range batch.Ticks {
		if d := b.agent.Tick(tick.Saw); !sameDeed(tick.Decided, d) {
			c.diverge(Divergence{Time: timeOf(tick), Type: batch.Type(), Robot: name, Logged: describeDeed(tick.Decided), Replayed: describeDeed(d)})
			break
		}
		c.Ticks++
	}
	return nil
}

// sameDeed reports whether two decisions have the robot do, and ask for, the same.
func sameDeed(a, b events.Decision) bool {
	type deed struct {
		Command events.Command
		Doing   events.Activity
		Dock    bool
		Claim   *events.Claim
	}
	return agree(encode(deed{a.Command, a.Doing, a.Dock, a.Claim}), encode(deed{b.Command, b.Doing, b.Dock, b.Claim}), true)
}
