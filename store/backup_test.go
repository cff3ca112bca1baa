package store

import (
	"bytes"
	"errors"
	"strings"
	"testing"

	"filippo.io/age"
	"github.com/dgraph-io/badger/v4"

	"watchbook/store/internal/vault"
)

const backupWords = "heron anvil quiet ferry"

// cheaply is an age file that is quick to open.
func cheaply(plain []byte) []byte {
	recipient := must(age.NewScryptRecipient(backupWords))
	recipient.SetWorkFactor(1)
	return must(vault.Wrap(plain, recipient))
}

func restoreInto(s *Store, file []byte, passphrase string) error {
	b, err := ReadBackup(bytes.NewReader(file), passphrase)
	if err != nil {
		return err
	}
	return b.Read(func(entries []*Entry) error { _, err := s.Add(entries); return err })
}

func TestABackupIsReadWholeOrSaysWhyNot(t *testing.T) {
	s := fresh(t)
	s.fill(t, 3000)
	var written bytes.Buffer
	if n := must(s.WriteBackup(&written, backupWords, noon, nil)); n != 3000 {
		t.Fatalf("wrote %d entries", n)
	}
	plain := must(vault.Unwrap(written.Bytes(), must(age.NewScryptIdentity(backupWords))))
	file := cheaply(plain)
	other := fresh(t)
	for i, c := range []struct {
		file       []byte
		passphrase string
		want       error
	}{
		{file, "a guess", ErrBackupPassphrase},
		{file, "", ErrBackupPassphrase},
		{nil, backupWords, ErrNotBackup},
		{[]byte("watchbook bundle 1\n"), backupWords, ErrNotBackup},
		{cheaply([]byte("a letter")), backupWords, ErrNotBackup},
		{cheaply(bytes.Replace(plain, []byte("backup 1"), []byte("backup 2"), 1)), backupWords, ErrNewerFormat},
		{file[:100], backupWords, ErrDamagedBackup},
		{file[:1000], backupWords, ErrDamagedBackup},
	} {
		if err := restoreInto(other, c.file, c.passphrase); !errors.Is(err, c.want) || other.Last() != 0 {
			t.Errorf("case %d: got %v, want %v", i, err, c.want)
		}
	}
	if err := restoreInto(other, file[:len(file)-1], backupWords); !errors.Is(err, ErrDamagedBackup) || other.Last() < 1000 || other.Last() == 3000 {
		t.Errorf("a cut file gave %d entries: %v", other.Last(), err)
	}
	check(t, restoreInto(other, file, backupWords))
	if other.digest() != s.digest() {
		t.Error("the journals differ")
	}
}

func TestABackupOfAJournalWithAGapFails(t *testing.T) {
	s := fresh(t)
	s.fill(t, 5)
	check(t, s.update(func(txn *badger.Txn) error { return txn.Delete(tableKey(arrivalTable, number(3))) }))
	if _, err := s.WriteBackup(&bytes.Buffer{}, backupWords, noon, nil); err == nil || !strings.Contains(err.Error(), "damaged") {
		t.Errorf("got %v", err)
	}
}
