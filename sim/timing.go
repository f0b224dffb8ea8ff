package sim

import (
	"math"
	"time"
)

// histogram gathers durations in constant memory, in buckets 5% apart from a microsecond up.
type histogram struct {
	buckets      [400]int
	count        int
	sum, longest time.Duration
}

const bucketRatio = 1.05

func (h *histogram) add(d time.Duration) {
	bucket := math.Ceil(math.Log(max(1, d.Seconds()*1e6)) / math.Log(bucketRatio))
	h.buckets[min(int(bucket), len(h.buckets)-1)]++
	h.count, h.sum, h.longest = h.count+1, h.sum+d, max(h.longest, d)
}

func (h *histogram) timing() Timing {
	if h.count == 0 {
		return Timing{}
	}
	t := Timing{Count: h.count, Mean: 1e3 * h.sum.Seconds() / float64(h.count), Max: 1e3 * h.longest.Seconds()}
	bucket := 0
	for below := h.buckets[0]; 100*below < 99*h.count; below += h.buckets[bucket] {
		bucket++
	}
	t.P99 = min(math.Pow(bucketRatio, float64(bucket))/1e3, t.Max)
	return t
}
