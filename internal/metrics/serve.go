package metrics

import (
	"context"
	"crypto/subtle"
	"errors"
	"fmt"
	"io"
	"net"
	"net/http"
	"net/netip"
	"strings"
	"time"

	"github.com/prometheus/client_golang/prometheus/promhttp"
)

const (
	patience      = 5 * time.Second
	shortestToken = 16
)

// Flags says where to serve. It is made to be embedded in a command.
type Flags struct {
	Metrics      string `env:"HEDGE_METRICS" placeholder:"ADDR" help:"Serve /metrics and /healthz here, such as 127.0.0.1:9100."`
	MetricsToken string `env:"HEDGE_METRICS_TOKEN" placeholder:"TOKEN" help:"The bearer token that other machines must show there. Required beyond loopback."`
}

// Serve serves a set in the background until stop is called. Without an address it does nothing.
func (f Flags) Serve(set *Set) (stop func(), err error) {
	if f.Metrics == "" {
		return func() {}, nil
	}
	address, err := net.ResolveTCPAddr("tcp", f.Metrics)
	if err != nil {
		return nil, fmt.Errorf("--metrics %q is not HOST:PORT: %w", f.Metrics, err)
	}
	if !address.IP.IsLoopback() && len(f.MetricsToken) < shortestToken {
		return nil, fmt.Errorf("--metrics %s is open to other machines; set HEDGE_METRICS_TOKEN to a secret of %d characters or more, or use 127.0.0.1", f.Metrics, shortestToken)
	}
	listener, err := net.ListenTCP("tcp", address)
	if err != nil {
		return nil, fmt.Errorf("serve metrics: %w", err)
	}
	server := &http.Server{Handler: guard(f.MetricsToken, set.handler()), ReadTimeout: patience, WriteTimeout: 2 * patience, IdleTimeout: 2 * time.Minute}
	go server.Serve(listener) //nolint:errcheck // it ends only by Close
	return func() { server.Close() }, nil
}

func (s *Set) handler() http.Handler {
	mux := http.NewServeMux()
	mux.Handle("GET /metrics", promhttp.HandlerFor(s.registry, promhttp.HandlerOpts{}))
	mux.HandleFunc("GET /healthz", func(w http.ResponseWriter, _ *http.Request) {
		if err := s.check(); err != nil {
			http.Error(w, err.Error(), http.StatusServiceUnavailable)
			return
		}
		fmt.Fprintln(w, "ok")
	})
	return mux
}

// guard lets in this machine, and whoever shows the token.
func guard(token string, next http.Handler) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		peer, _ := netip.ParseAddrPort(r.RemoteAddr)
		shown := subtle.ConstantTimeCompare([]byte(r.Header.Get("Authorization")), []byte("Bearer "+token)) == 1
		if peer.Addr().IsLoopback() || token != "" && shown {
			next.ServeHTTP(w, r)
			return
		}
		w.Header().Set("WWW-Authenticate", "Bearer")
		http.Error(w, "show HEDGE_METRICS_TOKEN as a bearer token", http.StatusUnauthorized)
	})
}

// Check asks the part that serves at an address what is wrong with it. An address that
// names every interface, such as :9100, is asked on loopback.
func Check(ctx context.Context, address, token string) error {
	host, port, err := net.SplitHostPort(address)
	if err != nil {
		return fmt.Errorf("%q is not HOST:PORT", address)
	}
	if host == "" || net.ParseIP(host).IsUnspecified() {
		host = "127.0.0.1"
	}
	request, err := http.NewRequestWithContext(ctx, http.MethodGet, "http://"+net.JoinHostPort(host, port)+"/healthz", nil)
	if err != nil {
		return err
	}
	if token != "" {
		request.Header.Set("Authorization", "Bearer "+token)
	}
	client := http.Client{Timeout: patience, Transport: &http.Transport{DisableKeepAlives: true}} // and no proxy
	response, err := client.Do(request)
	if err != nil {
		return err
	}
	defer response.Body.Close()
	if response.StatusCode == http.StatusOK {
		return nil
	}
	reason, _ := io.ReadAll(io.LimitReader(response.Body, 1000))
	return errors.New(strings.TrimSpace(string(reason)))
}
