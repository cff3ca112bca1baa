package store

import (
	"bytes"

	"github.com/dgraph-io/badger/v4"
)

// Local reads a value that stays on this station, or nil if there is none.
func (s *Store) Local(name string) (value []byte, err error) {
	err = s.view(func(txn *badger.Txn) error {
		value, err = get(txn, tableKey(localTable, []byte(name)))
		return err
	})
	return value, err
}

// SetLocal durably writes one local value. A nil value deletes it.
func (s *Store) SetLocal(name string, value []byte) error {
	return s.Commit(Batch{Local: map[string][]byte{name: value}})
}

// Locals reads every local value whose name has a prefix.
func (s *Store) Locals(prefix string) (map[string][]byte, error) {
	values := map[string][]byte{}
	err := s.view(func(txn *badger.Txn) error {
		return scan(txn, tableKey(localTable, []byte(prefix)), nil, func(key, value []byte) error {
			values[string(key[1:])] = bytes.Clone(value)
			return nil
		})
	})
	return values, err
}

func setLocal(txn *badger.Txn, values map[string][]byte) (err error) {
	for name, value := range values {
		if key := tableKey(localTable, []byte(name)); value == nil {
			err = txn.Delete(key)
		} else {
			err = txn.Set(key, value)
		}
		if err != nil {
			return err
		}
	}
	return nil
}
