package plot

import (
	"cmp"
	"fmt"
	"slices"

	gonum "gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// mostBeliefs get a colour and a name. The weaker ones are grey.
const mostBeliefs = 6

// Beliefs shows how likely each robot held the others' moves to be, over time.
func (r *Recording) Beliefs() *Panel {
	p := r.newTimePanel("Beliefs")
	p.Y.Min, p.Y.Max, p.Y.Tick.Marker = -0.03, 1.03, roundTicks(2)
	if len(r.beliefs) == 0 {
		p.Y.Tick.Marker = gonum.ConstantTicks{}
		p.Add(remark("no robot held a belief about another's move"))
		return p
	}
	beliefs := slices.SortedStableFunc(slices.Values(r.beliefs), func(a, b *belief) int { return cmp.Compare(b.weight, a.weight) })
	style := func(i int) draw.LineStyle {
		if i < mostBeliefs {
			return stroke(lineColour(i), 1.4)
		}
		return stroke(fade(muted, 0.3), 0.6)
	}
	threshold := draw.LineStyle{Color: muted, Width: 0.7, Dashes: dashed}
	p.Add(layer(func(c draw.Canvas, p *gonum.Plot) {
		x, y := p.Transforms(&c)
		c.StrokeLine2(threshold, c.Min.X, y(r.fleet.Tuning.Threshold), c.Max.X, y(r.fleet.Tuning.Threshold))
		for i, b := range slices.Backward(beliefs) {
			for _, run := range b.runs {
				line := make([]vg.Point, len(run))
				for j, s := range run {
					line[j] = vg.Point{X: x(s.t), Y: y(s.p)}
				}
				c.StrokeLines(style(i), c.ClipLinesXY(line)...)
			}
		}
	}))
	for i, b := range beliefs[:min(len(beliefs), mostBeliefs)] {
		p.explainLine(b.robot+": "+b.move.String(), style(i))
	}
	if len(beliefs) > mostBeliefs {
		p.explainLine(fmt.Sprintf("%d more", len(beliefs)-mostBeliefs), style(mostBeliefs))
	}
	p.explainLine("threshold", threshold)
	return p
}
