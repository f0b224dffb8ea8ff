package sim

import (
	"bufio"
	"fmt"
	"io"

	"github.com/hedgefleet/hedge/sim/world"
)

// Trace writes true poses as CSV: t,agent,x,y,yaw. Agents' names need no quoting.
type Trace struct {
	out *bufio.Writer
}

// NewTrace starts a trace with its header.
func NewTrace(w io.Writer) *Trace {
	t := &Trace{bufio.NewWriter(w)}
	fmt.Fprintln(t.out, "t,agent,x,y,yaw")
	return t
}

// Add writes a row for each robot and then each visitor. A visitor faces the way that it moves.
func (t *Trace) Add(w *world.World) {
	const row = "%.6f,%s,%.6f,%.6f,%.6f\n"
	for _, r := range w.Robots {
		fmt.Fprintf(t.out, row, w.Time(), r.Name, r.Pose.X, r.Pose.Y, r.Pose.Yaw)
	}
	for _, v := range w.Visitors {
		fmt.Fprintf(t.out, row, w.Time(), v.Name, v.At.X, v.At.Y, v.Velocity.Angle())
	}
}

// Flush writes what is buffered, and returns the first error of any write.
func (t *Trace) Flush() error { return t.out.Flush() }
