package outbox

import (
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strconv"
	"strings"

	"watchbook/store"
	"watchbook/sync/outbox/internal/birthmark"
)

// A station's key does not name one sender, since a copy of the folder has the
// same key. So a job is addressed to a tenure: one data folder's unbroken life.
// A folder that finds it is a copy, or has been put back in time, begins a new
// tenure, and from then on no job of the old one is its to send.
type tenure struct {
	ID tenureID
	// Birthmark is that of the mark file, when the tenure began.
	Birthmark string
	// Count rises with each write. The witness file follows it from outside the folder.
	Count uint64
}

type tenureID = store.Subject

const (
	tenureKey = "outbox/tenure"
	markFile  = "outbox.mark"
)

func (o *Outbox) markPath() string { return filepath.Join(o.options.Folder, markFile) }

func (o *Outbox) witnessPath(id tenureID) string {
	return filepath.Join(o.options.Witness, "outbox-"+id.String())
}

func (o *Outbox) loadTenure() error {
	saved, err := o.store.Local(tenureKey)
	if err != nil || saved == nil {
		return err // a station that never sends never begins a tenure
	}
	if err := json.Unmarshal(saved, &o.tenure); err != nil {
		return err
	}
	mark, err := birthmark.Of(o.markPath())
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	count, witnessed := o.witnessed()
	switch {
	case err != nil || !sameMark(mark, o.tenure.Birthmark):
		return o.beginTenure("its files are not the same files")
	case count > o.tenure.Count:
		return o.beginTenure("it is older than this machine remembers")
	// A witness can be lost innocently, as in a container, so its absence counts only when nothing else can.
	case mark == "" && !witnessed && o.options.Witness != "":
		return o.beginTenure("this machine has not seen it before")
	}
	return nil
}

// sameMark compares the parts that both have: a system update can add the time of birth.
func sameMark(a, b string) bool {
	return a == b || strings.HasPrefix(a, b+" ") || strings.HasPrefix(b, a+" ")
}

func (o *Outbox) witnessed() (count uint64, ok bool) {
	if o.options.Witness == "" {
		return 0, false
	}
	text, err := os.ReadFile(o.witnessPath(o.tenure.ID))
	count, _ = strconv.ParseUint(string(text), 10, 64)
	return count, err == nil
}

// claimTenure makes sure that there is a tenure, and that no snapshot of the
// folder has gone ahead with it on this machine. The caller holds mu.
func (o *Outbox) claimTenure() error {
	if o.tenure.ID == (tenureID{}) {
		return o.beginTenure("")
	}
	if count, _ := o.witnessed(); count > o.tenure.Count {
		return o.beginTenure("a copy of it is in use on this machine")
	}
	return nil
}

func (o *Outbox) beginTenure(why string) error {
	if why != "" {
		o.options.Log.Warn("the data folder was copied or restored, so the jobs that were waiting in it will not be sent", "because", why)
	}
	id, err := store.NewSubject(o.options.Random)
	if err != nil {
		return err
	}
	if err := writeWhole(o.markPath(), "This file tells the data folder from its copies.\n"); err != nil {
		return err
	}
	mark, err := birthmark.Of(o.markPath())
	if err != nil {
		return err
	}
	return o.commitTenure(tenure{ID: id, Birthmark: mark}, store.Batch{})
}

// commitTenure writes the folder before the witness, so a crash between them does not look like a restoring.
func (o *Outbox) commitTenure(next tenure, batch store.Batch) error {
	saved, err := json.Marshal(next)
	if err != nil {
		return err
	}
	batch.Local = map[string][]byte{tenureKey: saved}
	if err := o.store.Commit(batch); err != nil {
		return err
	}
	o.tenure = next
	if o.options.Witness == "" {
		return nil
	}
	// An alert is not kept back for want of a witness.
	if err := errors.Join(os.MkdirAll(o.options.Witness, 0o700), writeWhole(o.witnessPath(next.ID), fmt.Sprint(next.Count))); err != nil {
		o.options.Log.Warn("cannot write the outbox's witness, so a restored backup may go unnoticed", "error", err)
	}
	return nil
}

func writeWhole(path, text string) error {
	part := path + ".part"
	file, err := os.OpenFile(part, os.O_WRONLY|os.O_CREATE|os.O_TRUNC, 0o600)
	if err != nil {
		return err
	}
	_, err = file.WriteString(text)
	if err := errors.Join(err, file.Sync(), file.Close()); err != nil {
		return err
	}
	if err := os.Rename(part, path); err != nil {
		return err
	}
	if dir, err := os.Open(filepath.Dir(path)); err == nil {
		_ = dir.Sync() // Windows cannot sync a folder
		_ = dir.Close()
	}
	return nil
}
