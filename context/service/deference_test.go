package service

import (
	"testing"
	"time"
)

func TestAServiceThatIsShutOutWaitsEverLongerAndThenForgets(t *testing.T) {
	var d deference
	now := time.Unix(1, 0)
	for _, want := range []time.Duration{2, 4, 8, 16, 16} {
		if got := d.silence(now); got != want*time.Second {
			t.Errorf("it waits for %v, want %d s", got, want)
		}
		d.lose(now)
		now = now.Add(20 * time.Second)
	}
	if got := d.silence(now.Add(time.Minute)); got != leastSilence {
		t.Errorf("after a quiet minute it waits for %v", got)
	}
}
