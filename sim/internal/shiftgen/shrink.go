package shiftgen

import (
	"regexp"
	"slices"
	"strings"
)

// spare matches the lines whose loss leaves every order possible: list items, robots, regions,
// doors, noise and the operator's part. A file that names what has gone does not parse.
var spare = regexp.MustCompile(`^(    +- |#\+|# operator |  (r|s|d|room|spot)\d+: |  (noise|latency|drift|lag|round): )`)

// Shrink drops lines from a shift for as long as it still fails. It tries long runs of them
// first, and ends when it has tried each alone.
func Shrink(shift string, fails func(shift string) bool) string {
	lines := slices.Collect(strings.Lines(shift))
	for _, run := range []int{6, 2, 1} {
		for end := len(lines); end > 0; {
			start := end
			for start > 0 && end-start < run && spare.MatchString(lines[start-1]) {
				start--
			}
			if shorter := slices.Concat(lines[:start], lines[end:]); start < end && fails(strings.Join(shorter, "")) {
				lines = shorter
			}
			end = min(start, end-1)
		}
	}
	return strings.Join(lines, "")
}
