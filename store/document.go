package store

import (
	"slices"
	"time"
)

// Value is one change together with the entry that made it.
type Value struct {
	*Change
	Entry *Entry
}

// Who is the person to whom the value is credited.
func (v Value) Who() string {
	if v.By != "" {
		return v.By
	}
	return v.Entry.Person
}

// When is the time to which the value is credited.
func (v Value) When() time.Time {
	if !v.At.IsZero() {
		return v.At
	}
	return v.Entry.Time
}

// Document is the state of one subject. It depends only on the set of entries,
// not on the order in which they came or on any clock.
type Document struct {
	// Entries are in the order of Entry.Compare.
	Entries []*Entry
	history map[string][]Value
}

// Fold derives a subject's state from its entries. It sorts and keeps the slice.
func Fold(entries []*Entry) *Document {
	slices.SortFunc(entries, (*Entry).Compare)
	d := &Document{Entries: entries, history: map[string][]Value{}}
	for _, e := range entries {
		for i := range e.Changes {
			key := e.Changes[i].Key
			d.history[key] = append(d.history[key], Value{&e.Changes[i], e})
		}
	}
	return d
}

// Keys lists every key that was ever set, sorted.
func (d *Document) Keys() []string {
	keys := make([]string, 0, len(d.history))
	for key := range d.history {
		keys = append(keys, key)
	}
	slices.Sort(keys)
	return keys
}

// History lists every value that a key has had, oldest first.
func (d *Document) History(key string) []Value { return d.history[key] }

// Current lists a key's values that no other has superseded. There are several
// when edits did not see each other.
func (d *Document) Current(key string) []Value {
	history := d.history[key]
	if len(history) < 2 {
		return history
	}
	superseded := make(map[EntryID]bool, len(history))
	for _, v := range history {
		for _, id := range v.Entry.Supersedes {
			superseded[id] = true
		}
	}
	var current []Value
	for _, v := range history {
		if !superseded[v.Entry.ID] {
			current = append(current, v)
		}
	}
	return current
}

// Text is the last of a key's current values, for keys that nobody disputes.
func (d *Document) Text(key string) string {
	current := d.Current(key)
	if len(current) == 0 {
		return ""
	}
	return current[len(current)-1].Text
}

// Replaced lists what an entry must supersede to replace all current values of its keys.
func (d *Document) Replaced(changes []Change) []EntryID {
	var ids []EntryID
	for _, change := range changes {
		for _, v := range d.Current(change.Key) {
			ids = append(ids, v.Entry.ID)
		}
	}
	slices.SortFunc(ids, EntryID.Compare)
	return slices.Compact(ids)
}
