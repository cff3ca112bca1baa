package app

import (
	"cmp"
	"fmt"
	"slices"
	gosync "sync"
	"time"

	"github.com/fxamacker/cbor/v2"

	"watchbook/forms"
	"watchbook/store"
)

const (
	// draftGap spaces the writes of a draft, well inside the 300 ms promised.
	draftGap = 80 * time.Millisecond
	// restAfter is how long a field lies still before its draft becomes an entry.
	restAfter  = 1500 * time.Millisecond
	retryAfter = time.Second

	draftPrefix    = "draft/"
	setAsidePrefix = "damaged/"
)

// Type takes the whole text of a field that is being typed in, and returns at
// once. shown is the record that the field's text last came from: the answer
// replaces what the person saw there, and conflicts with whatever came since.
// Text over MaxAnswerSize is refused through Status.SaveProblem, and the field keeps what it had.
func (s *Station) Type(shown *Record, key forms.Key, text string) {
	field := shown.Form.FieldAt(key)
	if field == nil || field.Kind == forms.Secret {
		return
	}
	if err := s.mayType(shown.ID, field, text); err != nil {
		s.typing.refuse(slot{shown.ID, key}, err)
		return
	}
	now := s.Now()
	d := &draft{Scope: shown.ID.scope, Subject: shown.ID.subject, Change: changeOf(key, field.Interpret(text, now)), Person: s.Person().Name, Time: now}
	displayed := shown.Answers.First(key)
	for _, v := range shown.doc.Current(string(key)) {
		if v.Text == "" || field.Same(displayed, shown.answer(v)) {
			d.Seen = append(d.Seen, v.Entry.ID)
		}
	}
	d.Needless = text == "" && displayed.Text == ""
	d.Witnessed = shown.Form.Witnessed(key)
	s.typing.put(d)
}

// mayType keeps out a draft that could never become an entry, and so would hold up every later change.
func (s *Station) mayType(id RecordID, field *forms.Field, text string) error {
	if s.Locked() && id.scope == teamScope {
		return fmt.Errorf("%q was not saved: %w", field.Label, ErrLocked)
	}
	if err := checkSize(forms.Input{Key: "it", Text: text}); err != nil {
		return fmt.Errorf("the last change to %q was not saved, and all else was: %w", field.Label, err)
	}
	return nil
}

// Leave says that the cursor has left a field, so that its draft becomes an entry now.
func (s *Station) Leave(id RecordID, key forms.Key) { s.typing.leave(slot{id, key}) }

// Flush turns every draft into an entry, and waits for the disk.
func (s *Station) Flush() error { return s.change(func(*write) error { return nil }) }

// slot is where a draft is typed.
type slot struct {
	id  RecordID
	key forms.Key
}

func (s slot) name() string { return fmt.Sprintf("%s%s/%s", draftPrefix, s.id, s.key) }

// draft is a field's text on its way to the journal. It is never changed, only replaced.
type draft struct {
	Scope   store.Subject   `cbor:"1,keyasint"`
	Subject store.Subject   `cbor:"2,keyasint"`
	Change  store.Change    `cbor:"3,keyasint"`
	Seen    []store.EntryID `cbor:"4,keyasint,omitempty"`
	Person  string          `cbor:"5,keyasint,omitempty"`
	Time    time.Time       `cbor:"6,keyasint"`
	// Needless is set when an empty field was typed in and emptied again.
	Needless  bool `cbor:"7,keyasint,omitempty"`
	Witnessed bool `cbor:"8,keyasint,omitempty"`
}

func (d *draft) slot() slot { return slot{RecordID{d.Scope, d.Subject}, forms.Key(d.Change.Key)} }

func (d *draft) replaces(v store.Value) bool { return slices.Contains(d.Seen, v.Entry.ID) }

// after is the draft, replacing also the entry that its field last saved.
func (d *draft) after(saved []store.EntryID) *draft {
	next := *d
	next.Seen = slices.Concat(d.Seen, saved)
	slices.SortFunc(next.Seen, store.EntryID.Compare)
	next.Seen = slices.Compact(next.Seen)
	return &next
}

type pending struct {
	*draft
	// due is when the draft becomes an entry.
	due    time.Time
	onDisk bool
	// old marks one from an earlier run, which saw nothing that was typed in this one.
	old bool
}

// typing carries keystrokes to the disk off the window's thread.
type typing struct {
	station *Station
	wake    chan struct{}
	quit    chan struct{}
	done    chan struct{}
	stopped gosync.Once

	mu      gosync.Mutex
	pending map[slot]pending
	// saved is each field's last entry from this process. A screen can lag
	// behind it, and must not come into conflict with its own typing.
	saved   map[slot][]store.EntryID
	typed   uint64
	problem error
	// refused has the fields whose last text was not taken.
	refused map[slot]error
}

func startTyping(s *Station) *typing {
	t := &typing{
		station: s, wake: make(chan struct{}, 1), quit: make(chan struct{}), done: make(chan struct{}),
		pending: map[slot]pending{}, saved: map[slot][]store.EntryID{}, refused: map[slot]error{},
	}
	go t.run()
	return t
}

func (t *typing) put(d *draft) {
	t.mu.Lock()
	t.pending[d.slot()] = pending{draft: d, due: time.Now().Add(restAfter)}
	delete(t.refused, d.slot())
	t.typed++
	t.mu.Unlock()
	t.nudge()
}

func (t *typing) refuse(at slot, why error) {
	t.mu.Lock()
	t.refused[at] = why
	t.mu.Unlock()
	t.station.status.raise()
}

func (t *typing) forgetRefusals() {
	t.mu.Lock()
	defer t.mu.Unlock()
	clear(t.refused)
}

func (t *typing) leave(at slot) {
	t.mu.Lock()
	p, ok := t.pending[at]
	if ok {
		p.due = time.Time{}
		t.pending[at] = p
	}
	t.mu.Unlock()
	if ok {
		t.nudge()
	}
}

func (t *typing) nudge() {
	select {
	case t.wake <- struct{}{}:
	default:
	}
}

func (t *typing) run() {
	defer close(t.done)
	var later <-chan time.Time
	for {
		select {
		case <-t.quit:
			return
		case <-t.wake:
		case <-later:
		}
		t.station.status.raise()
		t.station.writing.Lock()
		err := t.flush(false)
		t.station.writing.Unlock()
		if later = t.nextDue(); err != nil {
			later = time.After(retryAfter)
		}
		select {
		case <-t.quit:
		case <-time.After(draftGap):
		}
	}
}

func (t *typing) nextDue() <-chan time.Time {
	t.mu.Lock()
	defer t.mu.Unlock()
	if len(t.pending) == 0 {
		return nil
	}
	wait := restAfter
	for _, p := range t.pending {
		wait = min(wait, time.Until(p.due))
	}
	return time.After(wait)
}

func (t *typing) stop() (err error) {
	t.stopped.Do(func() {
		close(t.quit)
		<-t.done
		t.station.writing.Lock()
		defer t.station.writing.Unlock()
		err = t.flush(true)
	})
	return err
}

// flush writes new drafts, and makes entries of those that are due, or of all.
// The caller holds the station's writing lock.
func (t *typing) flush(all bool) error {
	t.mu.Lock()
	work := make([]pending, 0, len(t.pending))
	for _, p := range t.pending {
		if all {
			p.due = time.Time{}
		}
		if !p.onDisk || time.Until(p.due) <= 0 {
			work = append(work, p)
		}
	}
	t.mu.Unlock()
	if len(work) == 0 {
		return nil
	}
	slices.SortFunc(work, func(a, b pending) int { return a.Time.Compare(b.Time) })
	var err error
	for _, p := range work {
		err = cmp.Or(err, t.save(p)) // each is tried, and one cause is enough
	}
	t.mu.Lock()
	t.problem = err
	t.mu.Unlock()
	t.station.status.raise()
	return err
}

func (t *typing) save(p pending) error {
	at, final := p.slot(), time.Until(p.due) <= 0
	d := p.draft
	if !p.old {
		d = d.after(t.lastSaved(at.id, at.key))
	}
	w := t.station.begin()
	var encoded []byte
	if final {
		t.enter(w, d, p.old)
	} else {
		encoded, w.err = cbor.Marshal(d)
	}
	// The entry and the draft's removal are one write, so a crash leaves one or the other.
	w.batch.Local = map[string][]byte{at.name(): encoded}
	if err := w.commit(); err != nil {
		return err
	}
	t.mu.Lock()
	defer t.mu.Unlock()
	if len(w.batch.Entries) > 0 && !p.old {
		t.saved[at] = []store.EntryID{w.batch.Entries[0].ID}
	}
	switch now := t.pending[at]; {
	case now.draft != p.draft:
	case final:
		delete(t.pending, at)
	default:
		now.onDisk = true
		t.pending[at] = now
	}
	return nil
}

// enter makes a draft's entry, unless it would change nothing.
func (t *typing) enter(w *write, d *draft, old bool) {
	doc, err := t.station.document(d.Scope, d.Subject)
	if w.err = err; err != nil {
		return
	}
	entered := func(v store.Value) bool {
		return v.Text == d.Change.Text && v.Entry.Time.Equal(d.Time) && !d.replaces(v)
	}
	if old && slices.ContainsFunc(doc.History(d.Change.Key), entered) {
		return // a salvaged draft may have become an entry since
	}
	replaced := slices.DeleteFunc(slices.Clone(doc.Current(d.Change.Key)), func(v store.Value) bool { return !d.replaces(v) })
	unchanged := len(replaced) == 1 && replaced[0].Text == d.Change.Text && replaced[0].Meant == d.Change.Meant
	if unchanged && !d.Witnessed || d.Needless && len(replaced) == 0 {
		return
	}
	w.add(store.Content{Kind: kindChange, Scope: d.Scope, Subject: d.Subject, Person: d.Person, Time: d.Time, Changes: []store.Change{d.Change}, Supersedes: d.Seen})
}

func (t *typing) lastSaved(id RecordID, key forms.Key) []store.EntryID {
	t.mu.Lock()
	defer t.mu.Unlock()
	return t.saved[slot{id, key}]
}

func (t *typing) state() (saving bool, problem string) {
	t.mu.Lock()
	defer t.mu.Unlock()
	for _, p := range t.pending {
		saving = saving || !p.onDisk
	}
	if t.problem != nil {
		return saving, t.problem.Error()
	}
	for _, why := range t.refused {
		problem = max(problem, why.Error()) // any will do, but the same one each time
	}
	return saving, problem
}

func (t *typing) count() uint64 {
	t.mu.Lock()
	defer t.mu.Unlock()
	return t.typed
}

// typedSnapshot is taken before the journal is read, so that a draft which
// becomes an entry meanwhile is seen twice, and never missed.
type typedSnapshot struct {
	drafts []*draft
	asOf   uint64
}

func (t *typing) snapshot(scope store.Subject) typedSnapshot {
	t.mu.Lock()
	defer t.mu.Unlock()
	snapshot := typedSnapshot{asOf: t.typed}
	for at, p := range t.pending {
		if at.id.scope == scope {
			snapshot.drafts = append(snapshot.drafts, p.after(t.saved[at]))
		}
	}
	return snapshot
}
