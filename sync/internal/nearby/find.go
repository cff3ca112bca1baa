package nearby

import (
	"context"
	"encoding/base64"
	"errors"
	"net"
	"net/netip"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/miekg/dns"
	"golang.org/x/net/ipv4"
)

const (
	// A query goes out several times, since wireless networks drop multicast freely.
	tries     = 3
	answerGap = 300 * time.Millisecond
	// maxFound bounds what one network can make this station remember.
	maxFound = 256
)

var group = netip.MustParseAddrPort("224.0.0.251:5353")

// Found is a station that answered.
type Found struct {
	Notice
	Address netip.AddrPort
}

// Find asks on each network for about a second, and fails only if it can ask on none.
// The mdns package's own client is not used, because it needs a default route,
// and a cut-off site may have none.
func Find(ctx context.Context, networks []Network) ([]Found, error) {
	found, failures := make([][]Found, len(networks)), make([]error, len(networks))
	var queries sync.WaitGroup
	for i, network := range networks {
		queries.Go(func() { found[i], failures[i] = ask(ctx, network) })
	}
	queries.Wait()
	if !slices.Contains(failures, nil) {
		return nil, errors.Join(failures...)
	}
	all := slices.Concat(found...)
	slices.SortFunc(all, func(a, b Found) int { return a.Address.Compare(b.Address) })
	return slices.Compact(all), nil
}

func ask(ctx context.Context, network Network) (found []Found, err error) {
	ifi, err := net.InterfaceByIndex(network.Interface)
	if err != nil {
		return nil, err
	}
	conn, err := net.ListenUDP("udp4", &net.UDPAddr{IP: network.Prefix.Addr().AsSlice()})
	if err != nil {
		return nil, err
	}
	defer conn.Close()
	defer context.AfterFunc(ctx, func() { _ = conn.Close() })()
	query, err := new(dns.Msg).SetQuestion(service+"."+domain, dns.TypePTR).Pack()
	if err := errors.Join(err, ipv4.NewPacketConn(conn).SetMulticastInterface(ifi)); err != nil {
		return nil, err
	}
	packet := make([]byte, 9000)
	for range tries {
		_, err := conn.WriteToUDPAddrPort(query, group)
		if err := errors.Join(err, conn.SetReadDeadline(time.Now().Add(answerGap))); err != nil {
			return nil, err
		}
		for n, err := conn.Read(packet); err == nil; n, err = conn.Read(packet) {
			if one, ok := readAnswer(packet[:n], network.Prefix); ok && len(found) < maxFound && !slices.Contains(found, one) {
				found = append(found, one)
			}
		}
	}
	return found, nil
}

// readAnswer takes only an address on the network that was asked, so that an
// answer cannot send this station to dial elsewhere.
func readAnswer(packet []byte, network netip.Prefix) (found Found, ok bool) {
	var m dns.Msg
	if m.Unpack(packet) != nil || !m.Response {
		return found, false
	}
	var ip netip.Addr
	var port uint16
	for _, record := range slices.Concat(m.Answer, m.Extra) {
		switch r := record.(type) {
		case *dns.SRV:
			found.Instance, ok = strings.CutSuffix(r.Hdr.Name, "."+service+"."+domain)
			port = r.Port
		case *dns.A:
			ip, _ = netip.AddrFromSlice(r.A.To4())
		case *dns.TXT:
			for _, text := range r.Txt {
				switch key, value, _ := strings.Cut(text, "="); key {
				case "team":
					found.Team = value
				case "inviter":
					name, _ := base64.RawURLEncoding.DecodeString(value)
					found.Inviter = string(name)
				}
			}
		}
	}
	found.Address = netip.AddrPortFrom(ip, port)
	return found, ok && port != 0 && network.Contains(ip)
}
