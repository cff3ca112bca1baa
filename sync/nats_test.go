package sync

import (
	"crypto/ed25519"
	"crypto/rand"
	"crypto/tls"
	"crypto/x509"
	"encoding/json"
	"encoding/pem"
	"fmt"
	"io"
	"math/big"
	"net"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/nats-io/jwt/v2"
	"github.com/nats-io/nats-server/v2/server"
	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"
	"github.com/nats-io/nkeys"
)

// startNATS runs a real server on loopback.
func startNATS(t testing.TB, o *server.Options) *server.Server {
	t.Helper()
	o.Host, o.JetStream, o.NoLog, o.NoSigs = "127.0.0.1", true, true, true
	if o.Port == 0 {
		o.Port = server.RANDOM_PORT
	}
	if o.StoreDir == "" {
		o.StoreDir = t.TempDir()
	}
	s, err := server.NewServer(o)
	check(t, err)
	s.Start()
	t.Cleanup(func() { stopNATS(s) })
	want(t, "NATS is ready", s.ReadyForConnections(time.Minute), true)
	return s
}

func stopNATS(s *server.Server) {
	s.Shutdown()
	s.WaitForShutdown()
}

// natsVariable marks a copy of the test program that is one server of a cluster, and holds its options.
const natsVariable = "WATCHBOOK_TEST_NATS"

type natsRole struct{ Name, Routes, Dir string }

// playNATS reports whether this process is such a copy, and if so serves until its input ends.
func playNATS(t *testing.T) bool {
	var role natsRole
	if json.Unmarshal([]byte(os.Getenv(natsVariable)), &role) != nil {
		return false
	}
	s := startNATS(t, &server.Options{
		ServerName: role.Name, StoreDir: role.Dir, Routes: server.RoutesFromStr(role.Routes),
		Cluster: server.ClusterOpts{Name: "test", Host: "127.0.0.1", Port: server.RANDOM_PORT},
	})
	fmt.Println(s.ClientURL(), s.ClusterAddr())
	_, _ = io.Copy(io.Discard, os.Stdin)
	return true
}

// natsCluster is three servers, each a process that can be killed outright.
type natsCluster struct {
	urls      string
	processes map[string]*os.Process
}

// startNATSCluster runs the routes through cables, whose addresses are known before the servers' own.
func startNATSCluster(t *testing.T) natsCluster {
	var cables []*cable
	var routes, urls []string
	for range 3 {
		c := newCable(t, "")
		c.setCut(true)
		cables, routes = append(cables, c), append(routes, "nats://"+c.address())
	}
	processes := map[string]*os.Process{}
	for i, c := range cables {
		role := natsRole{fmt.Sprint("nats", i), strings.Join(routes, ","), t.TempDir()}
		text, err := json.Marshal(role)
		check(t, err)
		cmd := exec.Command(os.Args[0], "-test.run=^"+t.Name()+"$")
		cmd.Env = append(os.Environ(), natsVariable+"="+string(text))
		_, err = cmd.StdinPipe()
		check(t, err)
		out, err := cmd.StdoutPipe()
		check(t, err)
		check(t, cmd.Start())
		t.Cleanup(func() { _, _ = cmd.Process.Kill(), cmd.Wait() })
		var url, route string
		_, err = fmt.Fscan(out, &url, &route)
		check(t, err)
		c.lead(route)
		processes[role.Name], urls = cmd.Process, append(urls, url)
	}
	return natsCluster{strings.Join(urls, ","), processes}
}

// leader is the server that leads the one stream, once it has three replicas.
func (c natsCluster) leader(t *testing.T) (leader *os.Process) {
	conn, err := nats.Connect(c.urls)
	check(t, err)
	defer conn.Close()
	js, err := jetstream.New(conn)
	check(t, err)
	eventually(t, "the stream has a leader", func() bool {
		for info := range js.ListStreams(t.Context()).Info() {
			if info.Cluster != nil && len(info.Cluster.Replicas) == 2 {
				leader = c.processes[info.Cluster.Leader]
			}
		}
		return leader != nil
	})
	return leader
}

// operatorMode gives a server's options, and the credentials file of its one user.
func operatorMode(t *testing.T) (o *server.Options, credentials string) {
	pair := func(prefix nkeys.PrefixByte) (nkeys.KeyPair, string) {
		keys, err := nkeys.CreatePair(prefix)
		check(t, err)
		public, err := keys.PublicKey()
		check(t, err)
		return keys, public
	}
	signed := func(claims jwt.Claims, by nkeys.KeyPair) string {
		token, err := claims.Encode(by)
		check(t, err)
		return token
	}
	operator, operatorID := pair(nkeys.PrefixByteOperator)
	_, systemID := pair(nkeys.PrefixByteAccount)
	account, accountID := pair(nkeys.PrefixByteAccount)
	user, userID := pair(nkeys.PrefixByteUser)
	claims, resolver := jwt.NewAccountClaims(accountID), &server.MemAccResolver{}
	claims.Limits.DiskStorage, claims.Limits.MemoryStorage = jwt.NoLimit, jwt.NoLimit
	check(t, resolver.Store(accountID, signed(claims, operator)))
	check(t, resolver.Store(systemID, signed(jwt.NewAccountClaims(systemID), operator)))
	seed, err := user.Seed()
	check(t, err)
	text, err := jwt.FormatUserConfig(signed(jwt.NewUserClaims(userID), account), seed)
	check(t, err)
	credentials = filepath.Join(t.TempDir(), "hub.creds")
	check(t, os.WriteFile(credentials, text, 0o600))
	return &server.Options{TrustedKeys: []string{operatorID}, SystemAccount: systemID, AccountResolver: resolver}, credentials
}

// loopbackCertificate makes one certificate that serves as authority, server and client.
func loopbackCertificate(t *testing.T) (config *tls.Config, certFile, keyFile string) {
	public, private, err := ed25519.GenerateKey(rand.Reader)
	check(t, err)
	template := &x509.Certificate{
		SerialNumber: big.NewInt(1), NotAfter: time.Now().Add(time.Hour), IsCA: true, BasicConstraintsValid: true,
		IPAddresses: []net.IP{net.IPv4(127, 0, 0, 1)},
	}
	der, err := x509.CreateCertificate(rand.Reader, template, template, public, private)
	check(t, err)
	key, err := x509.MarshalPKCS8PrivateKey(private)
	check(t, err)
	certFile, keyFile = filepath.Join(t.TempDir(), "cert.pem"), filepath.Join(t.TempDir(), "key.pem")
	check(t, os.WriteFile(certFile, pem.EncodeToMemory(&pem.Block{Type: "CERTIFICATE", Bytes: der}), 0o600))
	check(t, os.WriteFile(keyFile, pem.EncodeToMemory(&pem.Block{Type: "PRIVATE KEY", Bytes: key}), 0o600))
	pair, err := tls.LoadX509KeyPair(certFile, keyFile)
	check(t, err)
	authorities := x509.NewCertPool()
	authorities.AddCert(pair.Leaf)
	return &tls.Config{Certificates: []tls.Certificate{pair}, ClientCAs: authorities, ClientAuth: tls.RequireAndVerifyClientCert}, certFile, keyFile
}
