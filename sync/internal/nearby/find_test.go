package nearby

import (
	"net"
	"net/netip"
	"strings"
	"testing"

	"github.com/hashicorp/mdns"
	"github.com/miekg/dns"
)

func TestAnAnswerCountsOnlyOnItsOwnNetwork(t *testing.T) {
	notice := Notice{Instance: "0123", Team: "abcd", Inviter: strings.Repeat("𨋢", 60)}
	zone, err := mdns.NewMDNSService(notice.Instance, service, domain, "0123.local.", 7419, []net.IP{{192, 0, 2, 1}}, notice.text())
	if err != nil {
		t.Fatal(err)
	}
	answer := dns.Msg{Answer: zone.Records(dns.Question{Name: service + "." + domain, Qtype: dns.TypePTR})}
	answer.Response = true
	packet, err := answer.Pack()
	if err != nil {
		t.Fatal(err)
	}
	notice.Inviter = notice.Inviter[:maxName]
	if found, ok := readAnswer(packet, netip.MustParsePrefix("192.0.2.7/24")); !ok || found != (Found{notice, netip.MustParseAddrPort("192.0.2.1:7419")}) {
		t.Errorf("found %+v, %v", found, ok)
	}
	if found, ok := readAnswer(packet, netip.MustParsePrefix("198.51.100.7/24")); ok {
		t.Errorf("found %+v on another network", found)
	}
}
