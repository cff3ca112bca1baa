package sync

import (
	"fmt"
	"net"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"watchbook/store"
)

// DefaultPort is the port meant by an address that names none.
const DefaultPort = 7419

// maxRemembered is how many of a station's addresses are kept without being asked for.
const maxRemembered = 3

// address is one place to dial.
type address struct {
	Text string `cbor:"1,keyasint"`
	// Station is who answered last. It is only a label: the key decides who is trusted.
	Station store.StationID `cbor:"2,keyasint,omitzero"`
	// Added marks one that a person asked for, which is never forgotten.
	Added bool `cbor:"3,keyasint,omitempty"`
}

// Address is a hub or other station that this one dials.
type Address struct {
	Address string
	// Station is the one that last answered there, if any has.
	Station store.StationID
	// Linked is false, with no Problem, for an address held in reserve.
	Linked  bool
	Problem string
}

// Addresses lists where this station dials: where it joined or synced, and those added.
func (n *Node) Addresses() []Address {
	team := n.ledger.Roster()
	n.mu.Lock()
	defer n.mu.Unlock()
	var list []Address
	for _, a := range n.addresses {
		if team.Removed(a.Station) {
			continue
		}
		shown := Address{Address: a.Text, Station: a.Station, Problem: sentence(n.problems[a.Text])}
		for l, r := range n.links {
			shown.Linked = shown.Linked || l.Dialled && !l.Once && r.address == a.Text
		}
		list = append(list, shown)
	}
	return list
}

// AddAddress adds a hub or other station to those that are dialled. Of the hubs
// of one cluster, one is used and the others are held in reserve.
func (n *Node) AddAddress(text string) error {
	text, err := parseAddress(text)
	if err != nil {
		return err
	}
	team := n.ledger.Roster()
	return n.editAddresses(func(list []address) []address {
		i := indexOf(list, text)
		if i < 0 {
			return append(list, address{Text: text, Added: true})
		}
		if list[i].Added = true; team.Removed(list[i].Station) {
			list[i].Station = store.StationID{} // a new station has taken its place
		}
		return list
	})
}

// RemoveAddress stops dialling an address. The station there stays in the team.
func (n *Node) RemoveAddress(text string) error {
	text, err := parseAddress(text)
	if err != nil {
		return err
	}
	found := false
	err = n.editAddresses(func(list []address) []address {
		found = indexOf(list, text) >= 0
		return slices.DeleteFunc(list, func(a address) bool { return a.Text == text })
	})
	if err == nil && !found {
		return fmt.Errorf("%s is not among the addresses that this station dials", text)
	}
	return err
}

// reached notes who answered at an address on the list.
func (n *Node) reached(text string, id store.StationID) error {
	return n.editAddresses(func(list []address) []address {
		if i := indexOf(list, text); i >= 0 {
			list[i].Station = id
		}
		return list
	})
}

// remember lists an address that worked, in place of that station's oldest.
func (n *Node) remember(text string, id store.StationID) error {
	return n.editAddresses(func(list []address) []address {
		if i := indexOf(list, text); i >= 0 {
			list[i].Station = id
			return list
		}
		list = append(list, address{Text: text, Station: id})
		for i, kept := len(list)-1, 0; i >= 0; i-- {
			if list[i].Station == id && !list[i].Added {
				if kept++; kept > maxRemembered {
					list = slices.Delete(list, i, i+1)
				}
			}
		}
		return list
	})
}

func (n *Node) editAddresses(edit func([]address) []address) error {
	defer n.notify()
	n.mu.Lock()
	defer n.mu.Unlock()
	list := edit(slices.Clone(n.addresses))
	if slices.Equal(list, n.addresses) {
		return nil
	}
	if err := saveLocal(n.store, addressesName, list); err != nil {
		return fmt.Errorf("cannot save the list of addresses: %w", err)
	}
	for _, a := range n.addresses {
		if indexOf(list, a.Text) < 0 {
			delete(n.problems, a.Text)
		}
	}
	n.addresses = list
	n.tendDiallers()
	return nil
}

func indexOf(list []address, text string) int {
	return slices.IndexFunc(list, func(a address) bool { return a.Text == text })
}

// parseAddress gives an address as host:port.
func parseAddress(text string) (string, error) {
	text = strings.TrimSpace(text)
	host, port, err := net.SplitHostPort(text)
	if err != nil {
		host, port = strings.Trim(text, "[]"), strconv.Itoa(DefaultPort)
	}
	number, err := strconv.ParseUint(port, 10, 16)
	ip, _, _ := strings.Cut(host, "%")
	if err != nil || number == 0 || host == "" || strings.ContainsFunc(host, unicode.IsSpace) ||
		strings.Contains(host, "/") || strings.Contains(host, ":") && net.ParseIP(ip) == nil {
		return "", fmt.Errorf("%q is not an address: give the other station's name or number and its port, as in tower:%d", text, DefaultPort)
	}
	return net.JoinHostPort(strings.ToLower(ip)+host[len(ip):], port), nil
}
