package app

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"iter"
	"slices"
	"strings"
	gosync "sync"
	"unicode"

	"github.com/fxamacker/cbor/v2"

	"watchbook/app/internal/postings"
	"watchbook/app/internal/words"
	"watchbook/store"
)

// The index for finding is kept among the local values, and catches up with the journal when it is read.
const (
	findMarkKey = "find-mark"
	findPrefix  = "find/"
	// findFormat changes with the terms or the keys. An index of any other is built again.
	findFormat   = 2
	fewIncidents = 4
	// readableMark is on each incident that can be opened.
	readableMark = ":readable"
)

// findMark says what the index reflects.
type findMark struct {
	Format  int           `cbor:"1,keyasint"`
	AsOf    store.Arrival `cbor:"2,keyasint"`
	Removed int           `cbor:"3,keyasint"`
	// Waiting are the incidents that could not be read in full. What they lack arrives outside their scope.
	Waiting []store.Subject `cbor:"4,keyasint,omitempty"`
}

type finder struct {
	mu    gosync.Mutex
	index *postings.Index
	mark  findMark
}

// candidates are incidents, newest first.
type candidates = iter.Seq2[store.Subject, error]

// lookUp gives the incidents that have all the marks and may have all the words, and counts those that could not be indexed in full.
func (s *Station) lookUp(ctx context.Context, terms []words.Term, days period, among []RecordID) (candidates, int, error) {
	f := &s.library.finder
	f.mu.Lock()
	defer f.mu.Unlock()
	try := func() (candidates, error) {
		if err := s.catchUpFinder(ctx); err != nil {
			f.index = nil
			return nil, err
		}
		return f.newest(terms, days, among)
	}
	scopes, err := try()
	if errors.Is(err, postings.ErrDamaged) {
		if err = s.dropFinder(); err == nil {
			scopes, err = try()
		}
	}
	return func(yield func(store.Subject, error) bool) {
		scopes(func(scope store.Subject, err error) bool {
			if errors.Is(err, postings.ErrDamaged) {
				f.mu.Lock()
				err = errors.Join(fmt.Errorf("%w, and the journal is not: search again to rebuild it", err), s.dropFinder())
				f.mu.Unlock()
			}
			return yield(scope, err)
		})
	}, len(f.mark.Waiting), err
}

// dropFinder has the next search build the index again.
func (s *Station) dropFinder() error {
	s.options.Log.Warn("the index for finding is damaged, and will be built again")
	s.library.finder.index = nil
	return s.store.SetLocal(findMarkKey, nil)
}

func (f *finder) newest(terms []words.Term, days period, among []RecordID) (_ candidates, err error) {
	set := f.index.All()
	if among != nil {
		scopes := make([]store.Subject, len(among))
		for i, id := range among {
			scopes[i] = id.scope
		}
		err = set.Among(scopes...)
	}
	// A number or a long word is likely to be rare, and to leave little of the others to read.
	slices.SortStableFunc(terms, func(a, b words.Term) int { return cmp.Compare(weight(b), weight(a)) })
	for _, term := range append(terms, words.Term{Text: readableMark}) {
		// A few incidents are quicker read than a common word's whole list.
		if isMark(term) || !set.AtMost(fewIncidents) {
			err = cmp.Or(err, set.Having(term.Text, term.Start))
		}
	}
	return set.Newest(days.from, days.to), err
}

func isMark(term words.Term) bool { return term.Text[0] == ':' }

func weight(term words.Term) int {
	switch {
	case isMark(term):
		return 0
	case strings.ContainsFunc(term.Text, unicode.IsDigit):
		return 4 * len(term.Text)
	}
	return len(term.Text)
}

func (s *Station) everIndexed(mark string) bool {
	f := &s.library.finder
	f.mu.Lock()
	defer f.mu.Unlock()
	if f.index == nil {
		return false
	}
	set := f.index.All()
	return set.Having(mark, false) == nil && !set.Empty()
}

func (s *Station) openFinder() error {
	f := &s.library.finder
	stored, err := s.store.Local(findMarkKey)
	if err != nil {
		return err
	}
	// Removing a station changes which entries stand.
	fresh := findMark{Format: findFormat, Removed: s.removedStations()}
	f.mark = findMark{}
	if cborDecoding.Unmarshal(stored, &f.mark) != nil || f.mark.Format != fresh.Format || f.mark.Removed != fresh.Removed || f.mark.AsOf > s.store.Last() {
		f.mark = fresh
		if err := s.store.SetLocal(findMarkKey, nil); err != nil {
			return err
		}
		if err := postings.Clear(s.store, findPrefix); err != nil {
			return err
		}
	}
	f.index, err = postings.Open(s.store, findPrefix)
	return err
}

func (s *Station) catchUpFinder(ctx context.Context) error {
	f := &s.library.finder
	if f.index == nil || f.mark.Removed != s.removedStations() {
		if err := s.openFinder(); err != nil {
			return err
		}
	}
	last := s.store.Last()
	if f.mark.AsOf == last {
		return nil
	}
	// Reading an incident takes in all its entries up to last, so once is enough.
	done := map[store.Subject]bool{teamScope: true}
	waiting := f.mark.Waiting
	f.mark.Waiting = nil
	for _, scope := range waiting {
		if err := s.indexIncident(scope, done); err != nil {
			return err
		}
	}
	for f.mark.AsOf < last && ctx.Err() == nil {
		places, err := s.store.Since(f.mark.AsOf, int(min(indexStep, last-f.mark.AsOf)))
		if err != nil || len(places) == 0 {
			return err
		}
		for _, place := range places {
			if err := s.indexIncident(place.Scope, done); err != nil {
				return err
			}
			if f.mark.AsOf++; f.index.Full() || f.mark.AsOf == last || ctx.Err() != nil {
				mark, _ := cbor.Marshal(f.mark) // numbers and bytes always encode
				if err := cmp.Or(f.index.Commit(map[string][]byte{findMarkKey: mark}), ctx.Err()); err != nil {
					return err
				}
			}
		}
	}
	return ctx.Err()
}

func (s *Station) indexIncident(scope store.Subject, done map[store.Subject]bool) error {
	if done[scope] {
		return nil
	}
	done[scope] = true
	f := &s.library.finder
	in, err := s.Incident(IncidentID{scope})
	if err != nil {
		doc, err := s.document(scope, scope)
		if summary, known := summarise(IncidentID{scope}, doc); known && err == nil {
			f.mark.Waiting = append(f.mark.Waiting, scope)
			return f.index.Put(scope, summary.Opened, map[string]bool{readableMark: false})
		}
		return err // with no opening yet it is no incident, and the entry that opens it will bring it here again
	}
	if len(in.Unreadable) > 0 {
		f.mark.Waiting = append(f.mark.Waiting, scope)
	}
	terms := in.marks()
	terms[readableMark] = true
	for p := range in.passages() {
		for term := range words.Terms(p.text) {
			terms[term] = true
		}
	}
	return f.index.Put(scope, in.Opened, terms)
}
