package metrics

import (
	"errors"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"
)

func TestOtherMachinesMustShowTheToken(t *testing.T) {
	set := New("test")
	set.Counter("things_total", "Things.").Add(3)
	for _, c := range []struct {
		token, peer, shown string
		allowed            bool
	}{
		{"", "127.0.0.1:1", "", true},
		{"secret", "[::1]:1", "", true},
		{"secret", "192.0.2.1:1", "secret", true},
		{"secret", "192.0.2.1:1", "guess", false},
		{"", "192.0.2.1:1", "", false},
	} {
		request, response := httptest.NewRequest(http.MethodGet, "/metrics", nil), httptest.NewRecorder()
		request.RemoteAddr = c.peer
		request.Header.Set("Authorization", "Bearer "+c.shown)
		guard(c.token, set.handler()).ServeHTTP(response, request)
		if strings.Contains(response.Body.String(), "hedge_test_things_total 3") != c.allowed {
			t.Errorf("%+v: status %d", c, response.Code)
		}
	}
}

func TestCheckReturnsTheReason(t *testing.T) {
	set := New("test")
	server := httptest.NewServer(set.handler())
	defer server.Close()
	for _, want := range []error{errors.New("no link"), nil} {
		set.Health(func() error { return want })
		if got := Check(t.Context(), server.Listener.Addr().String(), ""); (got == nil) != (want == nil) || got != nil && got.Error() != want.Error() {
			t.Errorf("got %v, want %v", got, want)
		}
	}
}
