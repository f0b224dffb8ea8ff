package keys

import (
	"crypto"
	"crypto/ecdsa"
	"crypto/elliptic"
	"crypto/rand"
	"crypto/tls"
	"crypto/x509"
	"crypto/x509/pkix"
	"encoding/pem"
	"fmt"
	"net"
	"regexp"
	"slices"
	"time"

	"github.com/hedgefleet/hedge/broker"
	"github.com/hedgefleet/hedge/internal/input"
)

// Certificates are valid at any time: a robot that boots without a clock must connect all the
// same, and no fleet should halt on a date that nobody remembers. The end is RFC 5280's "never".
var (
	validFrom  = time.Unix(0, 0)
	validUntil = time.Date(9999, 12, 31, 23, 59, 59, 0, time.UTC)
)

var hostName = regexp.MustCompile(`^(\*\.)?[A-Za-z0-9_]([A-Za-z0-9_.-]{0,251}[A-Za-z0-9])?$`)

// certify sees to it that there is an authority, and a brokers' certificate for the hosts.
func (f Folder) certify(hosts []string) error {
	for _, host := range hosts {
		if net.ParseIP(host) == nil && !hostName.MatchString(host) {
			return fmt.Errorf("%.80q is no host's name or address; give it without a scheme or a port", host)
		}
	}
	if !f.has(authorityFile) && !f.has(caFile) {
		template := &x509.Certificate{Subject: pkix.Name{CommonName: "hedge fleet authority"}, IsCA: true, MaxPathLenZero: true, KeyUsage: x509.KeyUsageCertSign}
		if err := f.issue(authorityFile, template, nil); err != nil {
			return err
		}
	}
	hosts = append([]string{broker.ServerName, "localhost", "127.0.0.1", "::1"}, hosts...)
	if old, err := f.pair(serverFile); err == nil {
		named := names(old.Leaf)
		if f.has(caFile) && !slices.ContainsFunc(hosts, func(host string) bool { return !slices.Contains(named, canonical(host)) }) {
			return nil
		}
		hosts = append(hosts, named...)
	}
	authority, err := f.pair(authorityFile)
	if err != nil {
		return err
	}
	if err := replace(f.path(caFile), certificatePEM(authority.Leaf.Raw)); err != nil {
		return err
	}
	return f.issue(serverFile, serverTemplate(hosts), &authority)
}

func canonical(host string) string {
	if ip := net.ParseIP(host); ip != nil {
		return ip.String()
	}
	return host
}

func names(c *x509.Certificate) []string {
	all := slices.Clone(c.DNSNames)
	for _, ip := range c.IPAddresses {
		all = append(all, ip.String())
	}
	return all
}

func serverTemplate(hosts []string) *x509.Certificate {
	template := &x509.Certificate{
		Subject: pkix.Name{CommonName: broker.ServerName}, KeyUsage: x509.KeyUsageDigitalSignature,
		ExtKeyUsage: []x509.ExtKeyUsage{x509.ExtKeyUsageServerAuth, x509.ExtKeyUsageClientAuth}, // brokers dial each other
	}
	for _, host := range slices.Compact(slices.Sorted(slices.Values(hosts))) {
		if ip := net.ParseIP(host); ip != nil {
			template.IPAddresses = append(template.IPAddresses, ip)
		} else {
			template.DNSNames = append(template.DNSNames, host)
		}
	}
	return template
}

// issue writes a new key and its certificate, signed by the authority or, with nil, by itself.
func (f Folder) issue(name string, template *x509.Certificate, authority *tls.Certificate) error {
	key, err := ecdsa.GenerateKey(elliptic.P256(), rand.Reader)
	if err != nil {
		return err
	}
	template.NotBefore, template.NotAfter, template.BasicConstraintsValid = validFrom, validUntil, true
	parent, signer := template, crypto.PrivateKey(key)
	if authority != nil {
		parent, signer = authority.Leaf, authority.PrivateKey
	}
	certificate, err := x509.CreateCertificate(rand.Reader, template, parent, key.Public(), signer)
	if err != nil {
		return err
	}
	secret, err := x509.MarshalPKCS8PrivateKey(key)
	if err != nil {
		return err
	}
	return replace(f.path(name), append(certificatePEM(certificate), pem.EncodeToMemory(&pem.Block{Type: "PRIVATE KEY", Bytes: secret})...))
}

func certificatePEM(der []byte) []byte {
	return pem.EncodeToMemory(&pem.Block{Type: "CERTIFICATE", Bytes: der})
}

func (f Folder) pair(name string) (tls.Certificate, error) {
	text, err := f.read(name)
	if err != nil {
		return tls.Certificate{}, err
	}
	pair, err := tls.X509KeyPair(text, text)
	if err != nil {
		return pair, f.damaged(name)
	}
	return pair, nil
}

func (f Folder) damaged(name string) error {
	return &input.Error{File: f.path(name), Problem: "the certificate or its key is damaged", Mend: "restore the file from a copy, or make a new keys folder"}
}

// TLS returns a broker's settings towards its clients, and towards the other brokers of its
// cluster, which must show the same authority's certificate.
func (f Folder) TLS() (clients, peers *tls.Config, err error) {
	pair, err := f.pair(serverFile)
	if err != nil {
		return nil, nil, err
	}
	ca, err := f.read(caFile)
	if err != nil {
		return nil, nil, err
	}
	authority := x509.NewCertPool()
	if !authority.AppendCertsFromPEM(ca) {
		return nil, nil, f.damaged(caFile)
	}
	clients = &tls.Config{Certificates: []tls.Certificate{pair}, MinVersion: tls.VersionTLS13}
	peers = clients.Clone()
	peers.ServerName, peers.RootCAs, peers.ClientCAs, peers.ClientAuth = broker.ServerName, authority, authority, tls.RequireAndVerifyClientCert
	return clients, peers, nil
}
