package sim

import (
	"bufio"
	"fmt"
	"io"
	"strings"

	"github.com/hedgefleet/hedge/sim/world"
)

// Trace writes true poses as CSV: t,agent,x,y,yaw, and then level on a site with several.
// Agents' names need no quoting.
type Trace struct {
	out    *bufio.Writer
	headed bool
}

// NewTrace starts a trace.
func NewTrace(w io.Writer) *Trace { return &Trace{out: bufio.NewWriter(w)} }

func (t *Trace) head(levels bool) {
	if t.headed {
		return
	}
	header := "t,agent,x,y,yaw"
	if t.headed = true; levels {
		header += ",level"
	}
	fmt.Fprintln(t.out, header)
}

// Add writes a row for each robot and then each visitor. A visitor faces the way that it moves.
func (t *Trace) Add(w *world.World) {
	const row = "%.6f,%s,%.6f,%.6f,%.6f%s\n"
	t.head(w.Robots[0].Level != "")
	for _, r := range w.Robots {
		fmt.Fprintf(t.out, row, w.Time(), r.Name, r.Pose.X, r.Pose.Y, r.Pose.Yaw, lastColumn(r.Level))
	}
	for _, v := range w.Visitors {
		fmt.Fprintf(t.out, row, w.Time(), v.Name, v.At.X, v.At.Y, v.Velocity.Angle(), lastColumn(v.Level))
	}
}

func lastColumn(level string) string {
	switch {
	case level == "":
		return ""
	case strings.ContainsAny(level, `,"`):
		return `,"` + strings.ReplaceAll(level, `"`, `""`) + `"`
	}
	return "," + level
}

// Flush writes what is buffered, and returns the first error of any write.
func (t *Trace) Flush() error {
	t.head(false)
	return t.out.Flush()
}
