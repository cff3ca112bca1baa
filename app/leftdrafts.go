package app

import (
	"errors"
	"fmt"

	"watchbook/store"
)

// recover enters the drafts that the last run left.
func (t *typing) recover() error {
	left, err := t.station.store.Locals(draftPrefix)
	if err != nil {
		return err
	}
	// On a full disk they stay drafts, which are shown and tried again.
	if err = t.adopt(left); errors.Is(err, ErrDiskFull) {
		t.nudge()
		return nil
	}
	return err
}

// adopt enters stored drafts, and sets aside any that cannot be read.
func (t *typing) adopt(stored map[string][]byte) (err error) {
	s := t.station
	s.writing.Lock()
	defer s.writing.Unlock()
	if err := t.flush(true); err != nil {
		return err
	}
	for name, encoded := range stored {
		if d := readDraft(name, encoded); d != nil {
			t.mu.Lock()
			if _, typedSince := t.pending[d.slot()]; !typedSince {
				t.pending[d.slot()] = pending{draft: d, onDisk: true, old: true}
			}
			t.mu.Unlock()
			continue
		}
		err = errors.Join(err, s.store.Commit(store.Batch{Local: map[string][]byte{name: nil, setAsidePrefix + name: encoded}}))
		s.notify(fmt.Sprintf("The last words typed in %s were damaged, and are set aside. The record opens with all that was saved before them.", name[len(draftPrefix):]))
	}
	return errors.Join(err, t.flush(true))
}

// readDraft is nil for one that is damaged.
func readDraft(name string, encoded []byte) *draft {
	d := &draft{}
	if cborDecoding.Unmarshal(encoded, d) != nil || d.slot().name() != name || len(d.Change.Text) > MaxAnswerSize {
		return nil
	}
	return d
}
