package node

import (
	"encoding/json"
	"reflect"
	"testing"
	"testing/quick"

	"github.com/hedgefleet/hedge/events"
)

// A field that is added to the state fails this test until the quick reader knows it.
func TestWhatAgentsWriteIsReadDirectly(t *testing.T) {
	agrees := func(s events.State, level uint8) bool {
		s.Level = []string{"", "L1", "first-floor_2"}[level%3]
		text, _ := json.Marshal(s)
		var want events.State
		got, ok := readCompactState(text)
		for cut := range text {
			if _, whole := readState(text[:cut]); whole {
				return false
			}
		}
		return ok && json.Unmarshal(text, &want) == nil && reflect.DeepEqual(got, want)
	}
	if err := quick.Check(agrees, &quick.Config{MaxCount: 20}); err != nil {
		t.Error(err)
	}
}

func TestOtherSpellingsOfAStateAreReadAsJSON(t *testing.T) {
	for _, text := range []string{
		`{"pose":[1,2,3]}`, `{"pose": [1, 2, 3]}`, `{"speed":1,"pose":[1,2,3]}`, `{"pose":[1E2,2,3],"plan":[]}`,
		`{"pose":[1,2,3],"level":"\u0041é"}`, `{"pose":[1,2,3],"mood":"good"}`, `{"pose":[1,2,3]}}`, `{"pose":[1,2]}`,
		`{"pose":[1,2,3],"plan":[[1,2],]}`, `{"pose":[1,2,1e999]}`, `{"pose":[1,2,NaN]}`, ``,
	} {
		var want events.State
		err := json.Unmarshal([]byte(text), &want)
		if got, ok := readState([]byte(text)); ok != (err == nil) || ok && !reflect.DeepEqual(got, want) {
			t.Errorf("%s: got %+v and %t, want %+v and %v", text, got, ok, want, err)
		}
	}
}
