package main

import (
	"encoding/json"
	"fmt"
	"net/http"
	"strings"

	"github.com/hedgefleet/hedge/internal/editor"
)

// readEditor also changes a running fleet from the editor, as its page would.
func readEditor(r *reader) {
	r.write("floor.yaml", "{image: floor.pgm, resolution: 0.5, origin: [0, 0, 0], negate: 0, free_thresh: 0.196, occupied_thresh: 0.65}")
	r.write("floor.pgm", "P2 12 10 255\n"+strings.Repeat("254 ", 120))
	r.expect("sim", "4 of 4 served")
	r.do(r.take("edit"))
	r.do("hedge up fleet.yaml")
	r.until("hedge status", "robot1")

	var draft struct {
		Revision int
		Verdict  editor.Verdict
	}
	call := func(method, path, edits string) string {
		body := strings.NewReader(fmt.Sprintf(`{"revision": %d, "edits": [%s]}`, draft.Revision, edits))
		request, err := http.NewRequestWithContext(r.Context(), method, "http://"+r.web+"/api/draft"+path, body)
		r.must(err)
		request.Header.Set("Content-Type", "application/json")
		response, err := http.DefaultClient.Do(request)
		r.must(err)
		defer response.Body.Close()
		if r.must(json.NewDecoder(response.Body).Decode(&draft)); response.StatusCode != http.StatusOK {
			r.Fatalf("%s answers %s", path, response.Status)
		}
		return draft.Verdict.Text
	}
	call("GET", "", "")
	call("POST", "/edit", `{"do": "set", "path": ["regions", "hall"], "value": {"rect": [0, 0, 6, 5]}}`)
	for _, step := range [][2]string{{"/preview", `adds region "hall"`}, {"/apply", `adds region "hall"`}, {"/preview", "no difference"}} {
		if said := call("POST", step[0], ""); !strings.Contains(said, step[1]) {
			r.Fatalf("%s says %q, not %q", step[0], said, step[1])
		}
	}
	r.until("hedge status", "hall")
	r.do("hedge send hall --dwell 600")
	call("POST", "/edit", `{"do": "delete", "path": ["regions", "hall"]}`)
	if said := call("POST", "/preview", ""); !strings.Contains(said, "would end") || !draft.Verdict.Refused {
		r.Fatalf("removing a region that an order visits gives %+v", draft.Verdict)
	}
	r.prints("cat fleet.yaml", 0, `\n  hall: \{rect: \[0, 0, 6, 5\]\}\n`)
}
