package dashboard

import (
	"crypto/sha256"
	"crypto/subtle"
	"net/http"
	"net/netip"
	"net/url"
	"slices"
	"strings"
)

// Access says who may use a dashboard. The zero value suits a listener on loopback, and
// no other.
type Access struct {
	// Token, if set, must come with each call of the API, as a bearer token.
	Token string
	// ReadToken and OrderToken, if set beside Token, may come in its place. The first may only
	// read. The second may only place, confirm, cancel and follow orders.
	ReadToken, OrderToken string
	// Hosts are the names that the server goes by, besides localhost.
	Hosts []string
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
			refuse(w, http.StatusForbidden, "the dashboard does not go by this host name; start it with --allow-host and the name")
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
			refuse(w, http.StatusForbidden, "requests from other origins are refused")
		case a.Token == "" || bears(r, a.Token), bears(r, a.ReadToken) && reads(r), bears(r, a.OrderToken) && aboutOrders(r):
			next.ServeHTTP(w, r)
		case bears(r, a.ReadToken):
			refuse(w, http.StatusForbidden, "this token may only read")
		case bears(r, a.OrderToken):
			refuse(w, http.StatusForbidden, "this token is only for /api/orders and /api/events")
		default:
			w.Header().Set("WWW-Authenticate", "Bearer")
			refuse(w, http.StatusUnauthorized, "the dashboard needs its token, as `Authorization: Bearer TOKEN`")
		}
	})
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
