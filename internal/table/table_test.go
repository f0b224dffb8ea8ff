package table

import (
	"math"
	"strings"
	"testing"
)

func TestTextStaysText(t *testing.T) {
	var out strings.Builder
	w := NewWriter(&out, "=a", "b")
	w.Row(Text("=1+1"), Text(" @x"), Text("-2+3"), Text("-2.5"), Text("a,\"b\"\nc"), Number(-1e-7), Number(math.NaN()), Text("+Inf"))
	want := "'=a,b\n'=1+1,' @x,'-2+3,-2.5,\"a,\"\"b\"\"\nc\",-0.0000001,,'+Inf\n"
	if err := w.Flush(); err != nil || out.String() != want {
		t.Errorf("%q, %v", out.String(), err)
	}
}
