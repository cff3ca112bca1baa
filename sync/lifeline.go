package sync

import (
	"github.com/fxamacker/cbor/v2"

	"watchbook/store"
	"watchbook/sync/internal/ledger"
	"watchbook/sync/internal/roster"
)

// lifeline is what a station with an empty journal needs to find its team again.
type lifeline struct {
	Acts      [][]byte `cbor:"1,keyasint,omitempty"`
	Addresses []string `cbor:"2,keyasint,omitempty"`
}

// Lifeline is this station's team and addresses, to be kept outside the journal.
func (n *Node) Lifeline() ([]byte, error) {
	acts, err := n.store.Subject(store.Subject{}, roster.Subject)
	if err != nil {
		return nil, err
	}
	n.ledger.Roster().Sort(acts)
	l := lifeline{Acts: ledger.Bytes(acts)}
	for _, a := range n.Addresses() {
		l.Addresses = append(l.Addresses, a.Address)
	}
	return cbor.Marshal(l)
}

// Rejoin takes back a Lifeline that this same station made. It keeps any addresses that it has now.
func (n *Node) Rejoin(kept []byte) error {
	var l lifeline
	if err := cbor.Unmarshal(kept, &l); err != nil {
		return err
	}
	acts := make([]*store.Entry, len(l.Acts))
	for i, data := range l.Acts {
		var err error
		if acts[i], err = store.ParseEntry(data); err != nil {
			return err
		}
	}
	if _, err := n.store.Add(acts); err != nil || len(n.Addresses()) > 0 {
		return err
	}
	for _, address := range l.Addresses {
		if err := n.AddAddress(address); err != nil {
			return err
		}
	}
	return nil
}

// Adopt lets the entries of a key that this folder used to have stand in the
// team, by admitting that station and removing it again.
func (n *Node) Adopt(former store.StationID) error {
	if err := n.admitFormer(former); err != nil {
		return err
	}
	return n.Remove(former)
}

func (n *Node) admitFormer(former store.StationID) error {
	n.acting.Lock()
	defer n.acting.Unlock()
	switch team := n.ledger.Roster(); {
	case team.Knows(former):
		return nil
	case !team.Administrator(n.store.Station()):
		return ErrNotAdministrator
	default:
		return n.enact(team, roster.Act{Verb: roster.Admit, Station: former})
	}
}
