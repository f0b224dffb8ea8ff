package dashboard

import (
	"encoding/json"
	"fmt"
	"net/http"
	"slices"
	"strings"
	"testing"
	"time"
)

func TestAStationsKeyOpensThatStationAlone(t *testing.T) {
	t.Parallel()
	live := runLive(t, yard, 10*time.Millisecond)
	handler := live.Handler(Access{Token: "full", ReadToken: "read", OrderToken: "order"})
	expect := func(status int, token, request, body string) (f stationFrame) {
		t.Helper()
		method, target, _ := strings.Cut(request, " ")
		got := call(handler, method, "/api/"+target, strings.NewReader(body), "Content-Type", "application/json", "Authorization", "Bearer "+token)
		if got.Code != status {
			t.Fatalf("%s: status %d, not %d: %s", request, got.Code, status, got.Body)
		}
		if method == http.MethodGet && status == http.StatusOK {
			check(t, json.Unmarshal(got.Body.Bytes(), &f))
		}
		return f
	}
	near, far := expect(200, "full", "GET station?station=near", "").Key, expect(200, "full", "GET station?station=far", "").Key
	if key := expect(200, "read", "GET station?station=near", "").Key; key != "" {
		t.Errorf("a reader is told the key %s", key)
	}
	for _, request := range []string{
		"GET station?station=far", "GET station", "POST station/call?station=far", "GET frame?station=near", "GET fleet?station=near",
		"GET orders?station=near", "POST orders?station=near", "POST orders/~1/cancel?station=near", "POST resume?station=near",
	} {
		expect(401, near, request, "{}")
	}
	expect(403, "read", "POST station/call?station=near", "{}")
	expect(400, near, "POST station/call?station=near", `{"reference": "PO-1"}`)
	expect(400, near, "POST station/call?station=near", `{"reference": "web-000000000001", "priority": 100}`)

	expect(201, "full", "POST orders", `{"robot": "a", "visit": ["far"], "dwell": 1000}`)
	expect(201, near, "POST station/call?station=near", `{"reference": "web-000000000001", "to": "far"}`)
	expect(200, near, "POST station/call?station=near", `{"reference": "web-000000000001", "to": "far"}`)
	var f stationFrame
	eventually(t, "a robot waits to be loaded", func() bool {
		f = expect(200, near, "GET station?station=near", "")
		return len(f.Orders) > 0 && f.Orders[0].Awaiting == "load"
	})
	if len(f.Orders) != 1 || len(f.Robots) > 0 || f.Key != "" || !slices.Contains(f.Places, place{Name: "far"}) {
		t.Errorf("the station is shown %+v", f)
	}
	confirm := func(order, stop int) string { return fmt.Sprintf(`{"order": %d, "stop": %d}`, order, stop) }
	expect(403, far, "POST station/confirm?station=far", confirm(2, 1))
	expect(403, far, "POST station/confirm?station=far", confirm(2, 0))
	expect(403, far, "POST station/confirm?station=far", confirm(0, 1))
	expect(409, far, "POST station/confirm?station=far", confirm(2, 2))
	expect(200, near, "POST station/confirm?station=near", confirm(2, 1))
	eventually(t, "the robot goes on", func() bool { return expect(200, far, "GET station?station=far", "").Orders[1].Region == "far" })

	handler = live.Handler(Access{Token: "another"})
	expect(401, near, "GET station?station=near", "")
}
