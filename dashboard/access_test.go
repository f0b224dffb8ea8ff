package dashboard

import (
	"strings"
	"testing"

	"github.com/hedgefleet/hedge/replay"
)

func TestAccess(t *testing.T) {
	const token, bearer = "0123456789abcdef", "Bearer 0123456789abcdef"
	open, locked := Access{}, Access{Token: token, Hosts: []string{"fleet.example"}}
	for _, c := range []struct {
		name    string
		access  Access
		request string
		headers []string
		want    int
	}{
		{"loopback", open, "GET /api/frame", nil, 200},
		{"loopback by address", open, "GET /api/frame", []string{"Host", "[::1]:8080"}, 200},
		{"own origin", open, "GET /api/frame", []string{"Origin", "http://localhost:8080", "Sec-Fetch-Site", "same-origin"}, 200},
		{"foreign host", open, "GET /api/frame", []string{"Host", "localhost.other.example"}, 403},
		{"foreign host, for the page", open, "GET /", []string{"Host", "other.example"}, 403},
		{"another address without a token", open, "GET /api/frame", []string{"Host", "192.0.2.1"}, 403},
		{"other origin", open, "POST /api/stop", []string{"Origin", "http://other.example"}, 403},
		{"other port", open, "POST /api/stop", []string{"Origin", "http://localhost:3000"}, 403},
		{"opaque origin", open, "POST /api/stop", []string{"Origin", "null"}, 403},
		{"embedded by another site", open, "GET /api/frame", []string{"Sec-Fetch-Site", "cross-site"}, 403},
		{"linked from another site", open, "GET /", []string{"Sec-Fetch-Site", "cross-site"}, 200},
		{"a form", open, "POST /api/stop", []string{"Content-Type", "text/plain"}, 415},
		{"stop by GET", open, "GET /api/stop", nil, 405},
		{"the page needs no token", locked, "GET /", nil, 200},
		{"no token", locked, "GET /api/fleet", nil, 401},
		{"wrong token", locked, "POST /api/stop", []string{"Authorization", bearer + "0"}, 401},
		{"token and address", locked, "GET /api/frame", []string{"Authorization", bearer, "Host", "192.0.2.1:8080"}, 200},
		{"token and name", locked, "GET /api/frame", []string{"Authorization", bearer, "Host", "Fleet.example"}, 200},
		{"token and foreign host", locked, "GET /api/frame", []string{"Authorization", bearer, "Host", "other.example"}, 403},
	} {
		method, target, _ := strings.Cut(c.request, " ")
		if got := call(NewLive(replay.Describe).Handler(c.access), method, target, nil, c.headers...); got.Code != c.want {
			t.Errorf("%s: status %d, want %d: %s", c.name, got.Code, c.want, got.Body)
		}
	}
}
