package app

import (
	"cmp"
	"context"
	"fmt"
	"iter"
	"slices"
	"strings"
	"time"

	"watchbook/app/internal/words"
	"watchbook/forms"
	"watchbook/forms/value"
)

// The limits of a search.
const (
	usualHits     = 50
	longestSearch = 200
	mostMatches   = 3
)

// Query picks incidents. All that it states must hold, so the zero value picks every one.
type Query struct {
	// Words must each be somewhere in the incident: its title, details, records or
	// log. Three letters find a word by its start. A reference or an id finds what it names.
	Words string
	// From and To are the first and last days of opening, in the team's zone,
	// as typed: 2026-12-21 or 21 Dec 2026. To may be today, and From yesterday.
	From, To string
	// Procedure and Form are ids, and need not be of a pack still in use.
	Procedure, Form string
	// State is one of QueryStates. Those of a record apply to Form, where that is given.
	State string
	// Limit is the most hits for Find, and 50 if zero. Export takes no notice of it.
	Limit int
}

// QueryStates lists what Query.State may be: first an incident's states, and then a record's.
func QueryStates() []string {
	return []string{"open", "closed", "real", "exercise", string(Draft), string(Issued), string(Void)}
}

// Found is the answer to a query.
type Found struct {
	// Hits are newest first. More is true if there are others beyond the limit.
	Hits []Hit `json:"hits"`
	More bool  `json:"more"`
	// Unreadable counts the incidents that could not be searched in full, since a definition has not arrived or is too new.
	Unreadable int `json:"unreadable"`
}

// Hit is an incident that was found.
type Hit struct {
	Summary
	Reference string `json:"reference"`
	// Matches are the first few places that have the words or, with no words, the records of the form or state asked for.
	Matches []Match `json:"matches"`
}

// Match is one place in an incident.
type Match struct {
	// Record is the incident's Sheet for its title, details and log. Key is empty unless the place is an answer.
	Record RecordID  `json:"record"`
	Key    forms.Key `json:"field,omitempty"`
	// Where names the place for a person, and Excerpt is what it says there.
	Where   string `json:"where"`
	Excerpt string `json:"excerpt"`
}

// Find searches all incidents. It first brings its index up to date, which
// takes a while after joining a large team, and goes on from there if ctx ends it.
func (s *Station) Find(ctx context.Context, q Query) (Found, error) {
	found := Found{Hits: []Hit{}}
	search, err := s.startSearch(ctx, q)
	if err != nil {
		return found, err
	}
	found.Unreadable = search.unreadable
	for in, err := range search.incidents(ctx) {
		if err != nil {
			return found, err
		}
		if found.More = len(found.Hits) == cmp.Or(max(q.Limit, 0), usualHits); found.More {
			break
		}
		found.Hits = append(found.Hits, Hit{in.Summary, in.Reference, in.matches})
	}
	return found, nil
}

// search is a query that has been read, with the incidents that the index says may answer it.
type search struct {
	station *Station
	Query
	sought []words.Word
	// named is what the words name, if they are a reference or an id.
	named      []RecordID
	candidates candidates
	unreadable int
}

type matched struct {
	*Incident
	matches []Match
}

func (s *Station) startSearch(ctx context.Context, q Query) (*search, error) {
	for _, text := range []*string{&q.Procedure, &q.Form, &q.State} {
		*text = strings.ToLower(strings.TrimSpace(*text))
	}
	if q.State != "" && !slices.Contains(QueryStates(), q.State) {
		return nil, fmt.Errorf("there is no state %q: the states are %s", q.State, strings.Join(QueryStates(), ", "))
	}
	if len([]rune(q.Words)) > longestSearch {
		return nil, fmt.Errorf("a search has at most %d characters: keep the words that matter", longestSearch)
	}
	// What is being typed is found too. If it cannot be saved, the rest can still be searched.
	if err := s.Flush(); err != nil {
		s.options.Log.Warn("cannot save before a search", "error", err)
	}
	days, err := s.readDays(q.From, q.To)
	if err != nil {
		return nil, err
	}
	x := &search{station: s, Query: q, sought: words.Parse(q.Words)}
	if x.sought == nil && strings.TrimSpace(q.Words) != "" {
		return nil, fmt.Errorf("%q has no letter or digit to search for", q.Words)
	}
	terms := slices.Concat(x.sought...)
	if places, err := s.store.Find(referencePattern.ReplaceAllString(q.Words, "$1")); err == nil {
		for _, place := range places {
			if place.Scope != teamScope {
				x.named, terms = append(x.named, RecordID{place.Scope, place.Subject}), nil
			}
		}
	}
	for _, mark := range q.marks() {
		terms = append(terms, words.Term{Text: mark})
	}
	if x.candidates, x.unreadable, err = s.lookUp(ctx, terms, days, x.named); err != nil {
		return nil, err
	}
	return x, x.checkKinds()
}

// checkKinds tells a misspelt id from a kind of which there happens to be none.
func (x *search) checkKinds() error {
	if _, err := x.station.Procedure(x.Procedure); x.Procedure != "" && err != nil && !x.station.everIndexed(procedureMark(x.Procedure)) {
		return err
	}
	if _, err := x.station.Form(x.Form); x.Form != "" && err != nil && !x.station.everIndexed(recordMark(x.Form, "")) {
		return err
	}
	return nil
}

// period is from one instant up to, and not including, another. Either may be zero.
type period struct{ from, to time.Time }

func (s *Station) readDays(from, to string) (p period, err error) {
	now := s.Now()
	read := func(text string, after int) (time.Time, error) {
		day := now
		switch strings.ToLower(strings.TrimSpace(text)) {
		case "":
			return time.Time{}, nil
		case "today":
		case "yesterday":
			after--
		default:
			dates, err := value.ParseDates(text)
			if err != nil || len(dates) != 1 {
				return time.Time{}, cmp.Or(err, fmt.Errorf("%q is not one date: type it as 2026-12-25", text))
			}
			day = dates[0]
		}
		return time.Date(day.Year(), day.Month(), day.Day()+after, 0, 0, 0, 0, now.Location()), nil
	}
	if p.from, err = read(from, 0); err == nil {
		p.to, err = read(to, 1)
	}
	if err == nil && !p.to.IsZero() && !p.from.Before(p.to) {
		err = fmt.Errorf("%s is after %s: swap the two dates", from, to)
	}
	return p, err
}

// Marks are the terms for kinds and states. No word starts with a colon.
func procedureMark(id string) string { return ":procedure:" + strings.ToLower(id) }

func recordMark(form, state string) string { return ":record:" + strings.ToLower(form) + ":" + state }

func (q Query) recordState() string {
	if slices.Contains([]State{Draft, Issued, Void}, State(q.State)) {
		return q.State
	}
	return ""
}

func (q Query) marks() (marks []string) {
	if q.Procedure != "" {
		marks = append(marks, procedureMark(q.Procedure))
	}
	if q.Form != "" || q.recordState() != "" {
		marks = append(marks, recordMark(q.Form, q.recordState()))
	}
	if q.State != q.recordState() {
		marks = append(marks, ":"+q.State)
	}
	return marks
}

// marks gives the terms that an incident has, and those that it may have had before.
func (in *Incident) marks() map[string]bool {
	marks := map[string]bool{":open": in.Closed.IsZero(), ":closed": !in.Closed.IsZero(), ":real": !in.Exercise, ":exercise": in.Exercise}
	for _, v := range in.doc.History(kindKey) {
		marks[procedureMark(v.Text)] = true // one that went on as another is found under both
	}
	for _, r := range in.Records {
		marks[recordMark(r.Form.ID, "")] = true
		for _, state := range []State{Draft, Issued, Void} {
			for _, form := range []string{r.Form.ID, ""} {
				mark := recordMark(form, string(state))
				marks[mark] = marks[mark] || r.State == state
			}
		}
	}
	return marks
}

// picks reports whether a record is of the form and state asked for.
func (x *search) picks(r *Record) bool {
	return (x.Form == "" || strings.EqualFold(r.Form.ID, x.Form)) && (x.recordState() == "" || string(r.State) == x.State)
}

// incidents reads each candidate, since the index never forgets a word that was edited away.
func (x *search) incidents(ctx context.Context) iter.Seq2[matched, error] {
	return func(yield func(matched, error) bool) {
		for scope, err := range x.candidates {
			var in *Incident
			if err = cmp.Or(err, ctx.Err()); err == nil {
				in, err = x.station.Incident(IncidentID{scope})
			}
			if err != nil {
				yield(matched{}, err)
				return
			}
			if matches, ok := x.match(in); ok && !yield(matched{in, matches}, nil) {
				return
			}
		}
	}
}

func (x *search) match(in *Incident) (matches []Match, ok bool) {
	matches = []Match{}
	if x.sought == nil || x.named != nil {
		for _, r := range in.Records {
			if slices.Contains(x.named, r.ID) || x.named == nil && x.Form+x.recordState() != "" && x.picks(r) {
				matches = append(matches, Match{Record: r.ID, Where: r.Title() + " " + r.Reference, Excerpt: r.Standing()})
			}
		}
		return matches[:min(len(matches), mostMatches)], true
	}
	seen := map[int]bool{}
	for p := range in.passages() {
		first, fresh := -1, false
		for w, at := range words.Find(p.text, x.sought) {
			if at >= 0 && (first < 0 || !seen[w] && !fresh) {
				first, fresh = at, !seen[w]
			}
			if at >= 0 {
				seen[w] = true
			}
		}
		if first >= 0 && len(matches) < mostMatches && (fresh || len(seen) == len(x.sought)) {
			matches = append(matches, Match{p.record.ID, p.key, p.where(), words.Excerpt(p.text, first)})
		}
		if len(seen) == len(x.sought) && len(matches) == mostMatches {
			break
		}
	}
	return matches, len(seen) == len(x.sought)
}
