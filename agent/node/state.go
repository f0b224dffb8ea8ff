package node

import (
	"bytes"
	"encoding/json"
	"strconv"

	"github.com/hedgefleet/hedge/events"
	"github.com/hedgefleet/hedge/site"
)

// readState decodes a neighbour's state. Every robot hears every neighbour at every tick, and
// encoding/json would take longer over that than the agent does to decide. So the text that
// agents write is read directly, and only any other spelling is left to the library.
func readState(text []byte) (events.State, bool) {
	if s, ok := readCompactState(text); ok {
		return s, true
	}
	var s events.State
	err := json.Unmarshal(text, &s)
	return s, err == nil
}

// readCompactState reads a state as [json.Marshal] writes it, and fails on anything else.
func readCompactState(text []byte) (s events.State, ok bool) {
	r := compactReader{rest: text}
	s.Pose = site.Pose{X: r.numberAfter(`{"pose":[`), Y: r.numberAfter(","), Yaw: r.numberAfter(",")}
	r.expect("]")
	if r.skip(`,"level":"`) {
		s.Level = string(r.span(inName))
		r.expect(`"`)
	}
	if r.skip(`,"speed":`) {
		s.Speed = r.numberAfter("")
	}
	if r.skip(`,"plan":[`) {
		s.Plan = make([]site.Point, 0, bytes.Count(r.rest, []byte("[")))
		for more := true; more; more = !r.failed && r.skip(",") {
			s.Plan = append(s.Plan, site.Point{X: r.numberAfter("["), Y: r.numberAfter(",")})
			r.expect("]")
		}
		r.expect("]")
	}
	r.expect("}")
	return s, !r.failed && len(r.rest) == 0
}

// compactReader consumes JSON that has no spaces or escapes.
type compactReader struct {
	rest   []byte
	failed bool
}

// skip consumes some text if it comes next, and reports whether it did.
func (r *compactReader) skip(text string) bool {
	if len(r.rest) < len(text) || string(r.rest[:len(text)]) != text {
		return false
	}
	r.rest = r.rest[len(text):]
	return true
}

func (r *compactReader) expect(text string) { r.failed = !r.skip(text) || r.failed }

// span consumes as many bytes as pass a test.
func (r *compactReader) span(test func(byte) bool) []byte {
	n := 0
	for n < len(r.rest) && test(r.rest[n]) {
		n++
	}
	span := r.rest[:n]
	r.rest = r.rest[n:]
	return span
}

func (r *compactReader) numberAfter(text string) float64 {
	r.expect(text)
	x, err := strconv.ParseFloat(string(r.span(inNumber)), 64)
	r.failed = r.failed || err != nil
	return x
}

func inNumber(c byte) bool {
	return '0' <= c && c <= '9' || c == '.' || c == '-' || c == 'e' || c == '+'
}

func inName(c byte) bool { return ' ' <= c && c <= '~' && c != '"' && c != '\\' }
