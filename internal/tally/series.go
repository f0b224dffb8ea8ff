package tally

import (
	"maps"
	"math"
	"slices"
	"time"
)

// durations keeps seconds to three digits, so that percentiles need no list of them all.
type durations struct {
	counts    map[float64]int
	n         int
	sum, most float64
}

func (d *durations) add(seconds float64) {
	unit := math.Pow(10, max(math.Floor(math.Log10(seconds))-2, -1))
	d.counts[tidy(math.Round(seconds/unit)*unit)]++
	d.n, d.sum, d.most = d.n+1, d.sum+seconds, max(d.most, seconds)
}

// percentile is the least value that so many percent do not exceed.
func (d *durations) percentile(percent float64) float64 {
	rank := int(math.Ceil(percent * float64(d.n) / 100))
	for _, value := range slices.Sorted(maps.Keys(d.counts)) {
		if rank -= d.counts[value]; rank <= 0 {
			return min(value, d.most)
		}
	}
	return 0
}

// A series counts events in equal stretches of time, which widen as it grows.
type series struct {
	width  int // an index into widths
	counts []int
}

const mostStretches = 60

// Each width is a multiple of the one before, so that counts merge exactly. Beyond these they double.
var widths = []time.Duration{10 * time.Second, time.Minute, 5 * time.Minute, 15 * time.Minute, time.Hour, 6 * time.Hour, 24 * time.Hour}

func (s *series) stretch() time.Duration {
	last := len(widths) - 1
	return widths[min(s.width, last)] << max(s.width-last, 0)
}

// reach makes room for a time, and returns its stretch. A time on a border belongs before it.
func (s *series) reach(at time.Duration) int {
	for at/mostStretches > s.stretch() {
		narrow := s.stretch()
		s.width++
		merged, factor := make([]int, len(s.counts)), int(s.stretch()/narrow)
		for i, n := range s.counts {
			merged[i/factor] += n
		}
		s.counts = merged[:(len(merged)+factor-1)/factor]
	}
	i := int(max(at-1, 0) / s.stretch())
	for len(s.counts) <= i {
		s.counts = append(s.counts, 0)
	}
	return i
}

func (s *series) add(at time.Duration) {
	i := s.reach(at)
	s.counts[i]++
}

// tidy rounds to thousandths, which is as fine as anything in a log is measured.
func tidy(v float64) float64 { return math.Round(v*1000) / 1000 }
