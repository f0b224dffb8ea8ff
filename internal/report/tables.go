package report

import (
	"errors"
	"io"
	"math"
	"strings"
	"time"

	"github.com/hedgefleet/hedge/events"
	"github.com/hedgefleet/hedge/internal/table"
	"github.com/hedgefleet/hedge/internal/tally"
	"github.com/hedgefleet/hedge/replay"
)

// Orders writes a row for each order as it ends, and then for each that is still open.
func Orders(out io.Writer, log replay.Log, within replay.Range) error {
	columns := []string{"order", "reference", "stage", "robot", "stops", "priority", "sent", "seconds", "deadline", "late", "partial"}
	for _, cause := range tally.OrderCauses {
		columns = append(columns, string(cause)+"_seconds")
	}
	w := table.NewWriter(out, append(columns, "reason")...)
	add := func(o tally.Order) {
		row := []table.Cell{
			table.Number(o.Order), table.Text(o.Asked.Reference), table.Text(string(o.Stage)), table.Text(o.Robot),
			table.Text(strings.Join(o.Asked.Regions(), " > ")), table.Number(o.Asked.Priority), table.Number(o.Sent), table.Number(o.Seconds),
			unlessZero(o.Asked.Deadline), flag(o.Late()), flag(o.Partial),
		}
		for _, cause := range tally.OrderCauses {
			row = append(row, table.Number(o.Spent(cause)))
		}
		w.Row(append(row, table.Text(o.Reason))...)
	}
	t, err := tally.Read(log, tally.Options{Range: within, Ended: add})
	if err != nil {
		return err
	}
	if within.To == nil {
		for _, o := range t.Open() {
			add(o)
		}
	}
	return w.Flush()
}

func unlessZero(v float64) table.Cell {
	if v == 0 {
		return table.Cell{}
	}
	return table.Number(v)
}

func flag(set bool) table.Cell {
	if set {
		return table.Number(1)
	}
	return table.Number(0)
}

// Ticks writes a row for each tick of each robot, in the log's order. It reads on past damage.
func Ticks(out io.Writer, log replay.Log, within replay.Range, damaged func(error)) error {
	w := table.NewWriter(out, "t", "time", "robot", "x", "y", "yaw", "speed", "turn", "command_speed", "command_turn",
		"doing", "why", "limited", "solve", "iterations", "battery", "nearest", "nearest_distance", "likeliest", "belief", "level")
	for entry, err := range replay.Timeline(log, replay.Filter{Range: within, Types: []events.Type{events.Ticks{}.Type()}}) {
		if errors.Is(err, events.ErrDamaged) {
			damaged(err)
			continue
		} else if err != nil {
			return err
		}
		batch, _ := entry.Event.Data.(events.Ticks)
		saw, d := batch.Ticks[0].Saw, batch.Ticks[0].Decided
		nearest, distance, likeliest, belief := "", math.NaN(), "", 0.0
		if len(saw.Others) > 0 {
			nearest, distance = saw.Others[0].Name, math.Round(1000*saw.Others[0].At.Dist(saw.Pose.Point()))/1000
		}
		for _, b := range d.Beliefs {
			if b.P > belief {
				likeliest, belief = b.String(), b.P
			}
		}
		w.Row(table.Number(math.Round(1000*entry.Seconds)/1000), table.Text(entry.Event.Time.Format(time.RFC3339Nano)), table.Text(entry.Robot),
			table.Number(saw.Pose.X), table.Number(saw.Pose.Y), table.Number(saw.Pose.Yaw), table.Number(saw.Moving.Speed), table.Number(saw.Moving.Turn),
			table.Number(d.Command.Speed), table.Number(d.Command.Turn), table.Text(string(d.Doing)), table.Text(d.Why), table.Text(d.Limited),
			table.Text(d.Solve.Status), table.Number(d.Solve.Iterations), unlessZero(float64(saw.Power.Percent)),
			table.Text(nearest), table.Number(distance), table.Text(likeliest), unlessZero(belief), table.Text(saw.Level))
	}
	return w.Flush()
}
