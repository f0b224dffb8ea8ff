package packed

import (
	"fmt"
	"math/rand/v2"
	"strconv"
	"strings"
	"testing"
)

func TestASetNumbersKeysAsAMapWould(t *testing.T) {
	r, set, numbers := rand.New(rand.NewPCG(1, 0)), NewSet(), map[string]int32{}
	for range 20_000 {
		key := strings.Repeat(strconv.Itoa(r.IntN(3000)), r.IntN(4))
		want, known := numbers[key]
		if !known {
			want = int32(len(numbers))
			numbers[key] = want
		}
		if got, added := set.Add([]byte(key)); got != want || added == known || string(set.Key(got)) != key {
			t.Fatalf("%q is number %d, added %t; want %d", key, got, added, want)
		}
	}
}

func TestListsAreTurnedRound(t *testing.T) {
	l := NewLists(0, 0)
	for _, list := range [][]int32{{2, 0}, {}, {2}} {
		l.Items = append(l.Items, list...)
		l.End()
	}
	for want, got := range map[string]Lists{"3 [0] [] [0 2]": l.Transposed(3), "3 [1] [] [0 2]": IndexBy(l.Items, 3)} {
		if text := fmt.Sprint(got.Len(), got.At(0), got.At(1), got.At(2)); text != want {
			t.Errorf("got %s, want %s", text, want)
		}
	}
}
