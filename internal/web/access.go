package web

import (
	"crypto/hmac"
	"crypto/sha256"
	"crypto/subtle"
	"encoding/hex"
	"net/http"
	"net/netip"
	"net/url"
	"slices"
	"strings"
)

// Access is [github.com/hedgefleet/hedge/dashboard.Access], which says what the fields mean.
type Access struct {
	Token                 string
	ReadToken, OrderToken string
	Hosts                 []string
}

// guard refuses requests that another site could have made a browser send.
func (a Access) guard(next http.Handler) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		header := w.Header()
		header.Set("Content-Security-Policy", "default-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'; require-trusted-types-for 'script'")
		header.Set("X-Content-Type-Options", "nosniff")
		header.Set("Referrer-Policy", "same-origin")
		header.Set("Cache-Control", "no-store")
		if !a.knows(r.Host) {
			Refuse(w, http.StatusForbidden, "the dashboard does not go by this host name; start it with --allow-host and the name")
			return
		}
		next.ServeHTTP(w, r)
	})
}

// guardAPI stands before all that tells of the fleet. The page's own files tell nothing.
func (a Access) guardAPI(next http.Handler) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		switch {
		case !sameOrigin(r):
			Refuse(w, http.StatusForbidden, "requests from other origins are refused")
		case a.Token == "" || bears(r, a.Token), bears(r, a.ReadToken) && reads(r), bears(r, a.OrderToken) && aboutOrders(r),
			aboutStation(r) && bears(r, a.stationKey(Station(r))):
			next.ServeHTTP(w, r)
		case bears(r, a.ReadToken):
			Refuse(w, http.StatusForbidden, "this token may only read")
		case bears(r, a.OrderToken):
			Refuse(w, http.StatusForbidden, "this token is only for /api/orders and /api/events")
		default:
			w.Header().Set("WWW-Authenticate", "Bearer")
			Refuse(w, http.StatusUnauthorized, "the dashboard needs its token, as `Authorization: Bearer TOKEN`")
		}
	})
}

// Station is the name of the station that a request is about.
func Station(r *http.Request) string { return r.URL.Query().Get("station") }

// stationKey opens one station's routes and no others. It is derived from the token, so nothing is
// stored, every dashboard with that token accepts it, and a new token ends it.
func (a Access) stationKey(station string) string {
	const keyBytes = 16
	mac := hmac.New(sha256.New, []byte(a.Token))
	mac.Write([]byte("station " + station))
	return hex.EncodeToString(mac.Sum(nil)[:keyBytes])
}

// KeyToHandOut is the key of the request's station if the request bears the full token, and otherwise empty.
func (a Access) KeyToHandOut(r *http.Request) string {
	if !bears(r, a.Token) {
		return ""
	}
	return a.stationKey(Station(r))
}

// knows reports whether a Host header is this server's. A foreign name could have been
// pointed here by its owner (DNS rebinding); an address cannot.
func (a Access) knows(host string) bool {
	name := (&url.URL{Host: host}).Hostname()
	if address, err := netip.ParseAddr(name); err == nil && (address.IsLoopback() || a.Token != "") {
		return true
	}
	same := func(known string) bool { return strings.EqualFold(known, name) }
	return same("localhost") || slices.ContainsFunc(a.Hosts, same)
}

func sameOrigin(r *http.Request) bool {
	if site := r.Header.Get("Sec-Fetch-Site"); site != "" && site != "same-origin" && site != "none" {
		return false
	}
	origin := r.Header.Get("Origin")
	return origin == "" || origin == "http://"+r.Host || origin == "https://"+r.Host
}

func bears(r *http.Request, token string) bool {
	got, want := sha256.Sum256([]byte(r.Header.Get("Authorization"))), sha256.Sum256([]byte("Bearer "+token))
	return token != "" && subtle.ConstantTimeCompare(got[:], want[:]) == 1
}

func reads(r *http.Request) bool { return r.Method == http.MethodGet || r.Method == http.MethodHead }

// aboutOrders goes by the path as it is routed, which has been cleaned by now.
func aboutOrders(r *http.Request) bool {
	path := r.URL.EscapedPath()
	return strings.HasPrefix(path, "/api/orders/") || slices.Contains([]string{"/api/orders", "/api/events", "/api/openapi.json"}, path)
}

func aboutStation(r *http.Request) bool {
	return slices.Contains([]string{"/api/station", "/api/station/call", "/api/station/confirm"}, r.URL.EscapedPath())
}
