// Package nearby announces and finds stations on the local network, by mDNS over
// IPv4. What it finds is only a hint of where to dial: keys decide who is trusted.
package nearby

import (
	"encoding/base64"
	"errors"
	"io"
	"log"
	"net"
	"net/netip"
	"strings"

	"github.com/hashicorp/mdns"
)

const (
	service = "_watchbook._tcp"
	domain  = "local."
	// maxName keeps an encoded name within one TXT string.
	maxName = 180
)

// Notice is all that a station says of itself.
type Notice struct {
	// Instance is random for each run.
	Instance string
	// Team is a tag that only a holder of the founder's key can recognise.
	Team string
	// Inviter is the station's name, given only while it has an invitation open.
	Inviter string
}

func (n Notice) text() []string {
	text := []string{"team=" + n.Team}
	if n.Inviter != "" {
		name := strings.ToValidUTF8(n.Inviter[:min(len(n.Inviter), maxName)], "")
		text = append(text, "inviter="+base64.RawURLEncoding.EncodeToString([]byte(name)))
	}
	return text
}

// Network is one address of this machine on a network that carries multicast.
type Network struct {
	Interface int
	Prefix    netip.Prefix
}

// Networks lists those that are up.
func Networks() (networks []Network) {
	interfaces, _ := net.Interfaces() // a system that will not say has none to offer
	for _, ifi := range interfaces {
		if ifi.Flags&(net.FlagUp|net.FlagMulticast|net.FlagLoopback) != net.FlagUp|net.FlagMulticast {
			continue
		}
		addresses, _ := ifi.Addrs()
		for _, address := range addresses {
			if prefix, err := netip.ParsePrefix(address.String()); err == nil && prefix.Addr().Is4() {
				networks = append(networks, Network{ifi.Index, prefix})
			}
		}
	}
	return networks
}

// Announce answers queries on the networks until stop is called, which must be done even after an error.
func Announce(notice Notice, port int, networks []Network) (stop func(), err error) {
	var servers []*mdns.Server
	for _, network := range networks {
		server, failure := serve(notice, port, network)
		if failure == nil {
			servers = append(servers, server)
		}
		err = errors.Join(err, failure)
	}
	return func() {
		for _, server := range servers {
			_ = server.Shutdown()
		}
	}, err
}

func serve(notice Notice, port int, network Network) (*mdns.Server, error) {
	ifi, err := net.InterfaceByIndex(network.Interface)
	if err != nil {
		return nil, err
	}
	// The instance stands in for the machine's name, which may say whose it is.
	ips := []net.IP{network.Prefix.Addr().AsSlice()}
	zone, err := mdns.NewMDNSService(notice.Instance, service, domain, notice.Instance+"."+domain, port, ips, notice.text())
	if err != nil {
		return nil, err
	}
	return mdns.NewServer(&mdns.Config{Zone: zone, Iface: ifi, Logger: log.New(io.Discard, "", 0)})
}
