package replay

import (
	"bytes"
	"encoding/json"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"
)

// Tolerance is by how much a number may differ when another build, or another kind of CPU,
// computed it: in metres, radians, seconds, their rates, or probability.
const Tolerance = 0.01

// encode gives a value that JSON cannot hold a form that nothing in a log has.
func encode[T any](value T) json.RawMessage {
	text, err := json.Marshal(value)
	if err != nil {
		text, _ = json.Marshal(err.Error())
	}
	return text
}

// agree reports whether two JSON texts say the same.
func agree(logged, replayed json.RawMessage, tolerant bool) bool {
	if bytes.Equal(logged, replayed) {
		return true
	}
	if tolerant {
		return len(diff(logged, replayed, Tolerance)) == 0
	}
	return len(diff(logged, replayed, 0)) == 0
}

// change is one value that differs.
type change struct {
	path             string
	logged, replayed json.RawMessage
}

// diff lists the values of two JSON texts that differ. A number that is left out is zero.
func diff(logged, replayed json.RawMessage, tolerance float64) []change {
	var a, b any
	if json.Unmarshal(logged, &a) != nil || json.Unmarshal(replayed, &b) != nil {
		return []change{{logged: logged, replayed: replayed}}
	}
	return diffValues(nil, "", a, b, tolerance)
}

func diffValues(changes []change, path string, a, b any, tolerance float64) []change {
	if x, y, ok := both[float64](a, b); ok && math.Abs(x-y) <= tolerance*1.001 { // 0.96 - 0.95 is a little over 0.01
		return changes
	}
	if x, y, ok := both[map[string]any](a, b); ok {
		keys := slices.AppendSeq(slices.Collect(maps.Keys(x)), maps.Keys(y))
		slices.Sort(keys)
		for _, key := range slices.Compact(keys) {
			changes = diffValues(changes, path+"."+key, x[key], y[key], tolerance)
		}
		return changes
	}
	if x, y, ok := both[[]any](a, b); ok && len(x) == len(y) {
		for i := range x {
			changes = diffValues(changes, fmt.Sprintf("%s[%d]", path, i), x[i], y[i], tolerance)
		}
		return changes
	}
	if x, y := encode(a), encode(b); !bytes.Equal(x, y) {
		changes = append(changes, change{strings.TrimPrefix(path, "."), x, y})
	}
	return changes
}

// both reports whether each of two JSON values is a T, or is absent and so T's zero.
func both[T any](a, b any) (x, y T, ok bool) {
	x, isX := a.(T)
	y, isY := b.(T)
	return x, y, (isX || a == nil) && (isY || b == nil)
}
