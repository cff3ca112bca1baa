package wire

import (
	"crypto/ed25519"
	"crypto/rand"
	"crypto/tls"
	"crypto/x509"
	"errors"
	"math/big"
	"slices"
	"time"

	"watchbook/store"
)

// Purpose is the ALPN name that tells the uses of the one port apart.
type Purpose string

// The purposes. Any client that asks for neither is taken to want the health check.
const (
	Pairing  Purpose = "watchbook-pair"
	Exchange Purpose = "watchbook-sync"
)

// ErrNotAStation reports a peer that speaks TLS but is no Watchbook.
var ErrNotAStation = errors.New("what answers there is not a Watchbook station: check the address and the port")

// Identity is a station's key in the form that TLS wants.
type Identity struct{ certificate tls.Certificate }

// NewIdentity wraps a key in a certificate that says nothing else. Peers check
// the key alone, so a wrong clock cannot part them.
func NewIdentity(key ed25519.PrivateKey) (Identity, error) {
	template := &x509.Certificate{
		SerialNumber: big.NewInt(1),
		NotBefore:    time.Unix(0, 0),
		NotAfter:     time.Date(9999, 12, 31, 23, 59, 59, 0, time.UTC),
	}
	template.Subject.CommonName = "watchbook"
	der, err := x509.CreateCertificate(rand.Reader, template, template, key.Public(), key)
	return Identity{tls.Certificate{Certificate: [][]byte{der}, PrivateKey: key}}, err
}

func (id Identity) config(protocols ...string) *tls.Config {
	return &tls.Config{
		MinVersion:             tls.VersionTLS13,
		Certificates:           []tls.Certificate{id.certificate},
		NextProtos:             protocols,
		SessionTicketsDisabled: true,
	}
}

func (id Identity) client(purpose Purpose) *tls.Config {
	config := id.config(string(purpose))
	// There is no authority to ask. TLS still proves that the peer holds its
	// key, and the caller checks that key against the team or the code.
	config.InsecureSkipVerify = true
	return config
}

func (id Identity) server() *tls.Config {
	stations := id.config(string(Exchange), string(Pairing))
	stations.ClientAuth = tls.RequireAnyClientCert
	config := id.config()
	config.GetConfigForClient = func(hello *tls.ClientHelloInfo) (*tls.Config, error) {
		if slices.ContainsFunc(hello.SupportedProtos, func(name string) bool { return slices.Contains(stations.NextProtos, name) }) {
			return stations, nil
		}
		return nil, nil
	}
	return config
}

func peerOf(state tls.ConnectionState) (store.StationID, error) {
	if len(state.PeerCertificates) > 0 {
		if key, ok := state.PeerCertificates[0].PublicKey.(ed25519.PublicKey); ok {
			return store.StationID(key), nil
		}
	}
	return store.StationID{}, ErrNotAStation
}
