package sync

import (
	"github.com/fxamacker/cbor/v2"

	"watchbook/store"
	"watchbook/sync/internal/ledger"
)

// The names of the local values. Losing any of them loses no work and no membership.
const (
	addressesName   = "sync/addresses"
	invitationsName = "sync/invitations"
	backboneName    = "sync/backbone"
	portPrefix      = "sync/port/"
	peerPrefix      = "sync/peer/"
)

// loadLocal takes a damaged value for none, so that it cannot keep the station from starting.
func loadLocal[T any](l *ledger.Ledger, name string, value *T) error {
	data, err := l.Store.Local(name)
	if err != nil || data == nil {
		return err
	}
	var read T
	if err := cbor.Unmarshal(data, &read); err != nil {
		l.Log.Warn("a damaged local value is passed over", "name", name, "error", err)
		return nil
	}
	*value = read
	return nil
}

// saveLocal writes a local value, and any entries, whole or not at all.
func saveLocal[T any](st *store.Store, name string, value T, entries ...*store.Entry) error {
	data, err := cbor.Marshal(value)
	if err != nil {
		return err
	}
	return st.Commit(store.Batch{Entries: entries, Local: map[string][]byte{name: data}})
}
