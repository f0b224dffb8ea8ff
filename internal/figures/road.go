package figures

import (
	"context"
	"fmt"
	"slices"
	"time"

	gonum "gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"

	"github.com/hedgefleet/hedge/events"
	"github.com/hedgefleet/hedge/fleet"
	"github.com/hedgefleet/hedge/internal/plot"
	"github.com/hedgefleet/hedge/site"
)

var (
	carNames = [...]string{slowCar: "slow car", fastCar: "fast car"}
	egoPen   = plot.Pen{}
	carPens  = [...]plot.Pen{slowCar: {Colour: 2}, fastCar: {Colour: 1}}
	marking  = plot.Pen{Colour: plot.Grey, Dashed: true}
)

// turn lays the road on its side, so that cars drive to the right.
func turn(p site.Point) site.Point { return site.Point{X: p.Y, Y: -p.X} }

func roadChart(road site.Road, heading, label string, from, to float64) plot.Chart {
	shown := site.Rect{Min: site.Point{X: from, Y: -road.Width()}, Max: site.Point{X: to}}
	c := plot.NewChart(heading, label, "", shown)
	c.Ground(site.Shape{Rect: &shown}.Outline()...)
	var lanes gonum.ConstantTicks
	for lane := 1; lane <= road.Lanes; lane++ {
		middle := -road.Centre(lane)
		lanes = append(lanes, gonum.Tick{Value: middle, Label: site.LaneName(lane)})
		if edge := middle - road.LaneWidth/2; lane > 1 {
			c.Line("", marking, site.Point{X: from, Y: edge}, site.Point{X: to, Y: edge})
		}
	}
	c.Y.Tick.Marker = lanes
	return c
}

// drawOpening shows the cars' paths, with a dot each second.
func (r *run) drawOpening(heading string) *plot.Panel {
	c := roadChart(*r.fleet.Site.Road, heading, "along the road (m); a dot each second", -50, 220)
	draw := func(name string, pen plot.Pen, at func(frame) site.Point) {
		path := r.opening(func(f frame) site.Point { return turn(at(f)) })
		c.Line(name, pen, path...)
		for second := range slices.Chunk(path, int(time.Second/events.Period)) {
			c.Dots("", pen, second[0])
		}
	}
	for i, name := range carNames {
		draw(name, carPens[i], func(f frame) site.Point { return f.visitors[i].At })
	}
	draw("ego", egoPen, func(f frame) site.Point { return f.pose.Point() })
	return c.Panel
}

// moment is a stage of the overtaking, when it first holds.
type moment struct {
	name string
	frame
}

// moments leaves out a stage that never comes.
func (r *run) moments() []moment {
	road := r.fleet.Site.Road
	inLane := func(lane int) func(*fleet.Fleet, frame) bool {
		return func(_ *fleet.Fleet, f frame) bool { return road.LaneAt(f.pose.X) == lane }
	}
	stages := []struct {
		name  string
		holds func(*fleet.Fleet, frame) bool
	}{
		{"the start", func(_ *fleet.Fleet, f frame) bool { return f.game != nil }},
		{"the fast car enters lane 2", func(_ *fleet.Fleet, f frame) bool { return road.LaneAt(f.visitors[fastCar].At.X) == 2 }},
		{"it is past", fastCarIsPast},
		{"ego enters lane 2", inLane(2)},
		{"ego enters lane 3", inLane(3)},
		{"ego leads", leads},
		{"ego is back in lane 1", overtook},
	}
	var moments []moment
	frames := r.frames
	for _, stage := range stages {
		i := slices.IndexFunc(frames, func(f frame) bool { return stage.holds(r.fleet, f) })
		if i < 0 {
			continue
		}
		frames = frames[i:]
		moments = append(moments, moment{stage.name, frames[0]})
	}
	return moments
}

// showOvertaking draws the stages of the manoeuvre below one another.
func showOvertaking(ctx context.Context, save Save) error {
	r, err := highway.simulate(ctx, trial{controller: fleet.Contingency})
	if err != nil {
		return err
	}
	var rows []plot.Figure
	moments := r.moments()
	for i, m := range moments {
		height, last := vg.Length(82), i == len(moments)-1
		if last {
			height += 40
		}
		heading := fmt.Sprintf("%.1f s: %s (ego at %.0f m/s)", m.t, m.name, m.speed)
		rows = append(rows, plot.Grid(pageWidth, height, 1, r.drawMoment(heading, m.frame, last)))
	}
	return save.figure("overtaking", plot.Stack(rows...))
}

// drawMoment shows the cars round ego, and its plans. Only one that explains has a scale and a key.
func (r *run) drawMoment(heading string, f frame, explain bool) *plot.Panel {
	const reach = 90 // metres
	label := func(words string) string {
		if explain {
			return words
		}
		return ""
	}
	c := roadChart(*r.fleet.Site.Road, heading, label("ahead of ego (m)"), -reach, reach)
	if !explain {
		c.HideX()
	}
	place := func(p site.Point) site.Point { return turn(p.Sub(site.Point{Y: f.pose.Y})) }
	body := r.fleet.Body(fleet.Car)
	car := func(name string, pen plot.Pen, at site.Point, yaw float64) {
		ahead, aside := turn(site.Polar(body.Length/2, yaw)), site.Polar(body.Radius, yaw)
		front, back := place(at).Add(ahead), place(at).Sub(ahead)
		c.Fill(label(name), pen, front.Add(aside), back.Add(aside), back.Sub(aside), front.Sub(aside))
	}
	car("ego", egoPen, f.pose.Point(), f.pose.Yaw)
	for i, v := range f.visitors {
		car(carNames[i], carPens[i], v.At, v.Velocity.Angle())
	}
	if f.game != nil {
		name := label("ego's plans")
		for _, branch := range f.game.Branches {
			path := []site.Point{place(f.pose.Point())}
			for _, p := range branch.Path {
				path = append(path, place(p))
			}
			c.Line(name, egoPen, path...)
			name = ""
		}
	}
	return c.Panel
}
