package main

import (
	"cmp"
	"errors"
	"fmt"
	"net"
	"net/http"
	"regexp"
	"strconv"
	"strings"
	"time"

	"github.com/hedgefleet/hedge/dashboard"
	"github.com/hedgefleet/hedge/internal/input"
)

const defaultHTTP = "127.0.0.1:8080"

// httpFlags is embedded in each command that serves the dashboard.
type httpFlags struct {
	HTTP           string   `name:"http" placeholder:"ADDR" help:"Serve the page here, such as 127.0.0.1:8080."`
	Token          string   `env:"HEDGE_HTTP_TOKEN" placeholder:"TOKEN" help:"A secret that the page asks for. Required beyond loopback."`
	TokenFile      string   `env:"HEDGE_HTTP_TOKEN_FILE" placeholder:"FILE" help:"Read the token from this file instead."`
	ReadTokenFile  string   `env:"HEDGE_HTTP_READ_TOKEN_FILE" placeholder:"FILE" help:"A file with a second token, which may only read."`
	OrderTokenFile string   `env:"HEDGE_HTTP_ORDER_TOKEN_FILE" placeholder:"FILE" help:"A file with a third token, which may only place and follow orders."`
	AllowHost      []string `env:"HEDGE_HTTP_HOSTS" placeholder:"NAME" help:"A host name by which browsers may reach the page."`
}

// webServer is an address that has been taken for the dashboard.
type webServer struct {
	listener *net.TCPListener
	access   dashboard.Access
	server   http.Server
}

// listen takes the address, unless it would be open to other machines without a token.
func (f httpFlags) listen(c console) (*webServer, error) {
	access, err := f.access()
	if err != nil {
		return nil, err
	}
	asked := cmp.Or(f.HTTP, defaultHTTP)
	address, err := net.ResolveTCPAddr("tcp", asked)
	if err != nil {
		return nil, fmt.Errorf("--http %q is not HOST:PORT, such as %s: %w", asked, defaultHTTP, err)
	}
	if !address.IP.IsLoopback() && access.Token == "" {
		return nil, fmt.Errorf("--http %s is open to other machines; give a secret with --token-file or HEDGE_HTTP_TOKEN, or use 127.0.0.1", asked)
	}
	listener, err := listenTCP(c, "dashboard", address, f.HTTP == "")
	if err != nil {
		return nil, fmt.Errorf("%w; choose another address with --http", err)
	}
	web := &webServer{listener: listener, access: access}
	if host, _, _ := net.SplitHostPort(asked); host != "" {
		web.access.Hosts = append(web.access.Hosts, host)
	}
	return web, nil
}

// A token has to pass through an HTTP header unchanged.
var soundToken = regexp.MustCompile(`^[!-~]+$`)

func (f httpFlags) access() (dashboard.Access, error) {
	full, fullErr := readToken(f.Token, f.TokenFile)
	read, readErr := readToken("", f.ReadTokenFile)
	order, orderErr := readToken("", f.OrderTokenFile)
	err := cmp.Or(fullErr, readErr, orderErr)
	switch {
	case err != nil || read+order == "":
	case full == "":
		err = errors.New("without the full token anyone may do anything; give that too, with --token-file")
	case read == full || order == full || read == order:
		err = errors.New("the tokens must differ from each other")
	}
	return dashboard.Access{Token: full, ReadToken: read, OrderToken: order, Hosts: f.AllowHost}, err
}

func readToken(token, file string) (string, error) {
	if file != "" {
		const mostBytes = 4 << 10
		text, err := input.ReadText(file, mostBytes)
		if err != nil {
			return "", err
		}
		token = strings.TrimSpace(text)
	} else if token == "" {
		return "", nil
	}
	if !soundToken.MatchString(token) || len(token) < 16 || len(token) > 1000 {
		return "", errors.New("the token must be 16 to 1000 ASCII characters with no spaces; `openssl rand -hex 16` makes one")
	}
	return token, nil
}

// listenTCP takes an address or, if that was only a default and is taken, any free port.
func listenTCP(c console, part string, address *net.TCPAddr, byDefault bool) (*net.TCPListener, error) {
	listener, err := net.ListenTCP("tcp", address)
	if err != nil && byDefault {
		if listener, err = net.ListenTCP("tcp", &net.TCPAddr{IP: address.IP}); err == nil {
			fmt.Fprintf(c.Err, "%s is taken, so the %s is on %s.\n", address, part, listener.Addr())
		}
	}
	return listener, err
}

// serve answers in the background until Close. The limits let go of a browser that has stalled.
func (w *webServer) serve(handler http.Handler) {
	w.server.Handler = handler
	w.server.ReadTimeout, w.server.WriteTimeout, w.server.IdleTimeout = 10*time.Second, time.Minute, 2*time.Minute
	go w.server.Serve(w.listener) //nolint:errcheck // it ends only by Close
}

// link leaves the token out, since what is printed ends up in logs.
func (w *webServer) link() string {
	address := w.listener.Addr().(*net.TCPAddr)
	host := address.IP.String()
	if address.IP.IsUnspecified() {
		host = "localhost"
	}
	return "http://" + net.JoinHostPort(host, strconv.Itoa(address.Port)) + "/"
}

func (w *webServer) Close() {
	w.server.Close()
	w.listener.Close()
}
