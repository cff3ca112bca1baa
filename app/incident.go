package app

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"time"

	"watchbook/forms"
	"watchbook/forms/procedure"
	"watchbook/forms/radio"
	"watchbook/store"
)

// Keys that the app keeps beside an incident's details.
const (
	procedureKey = "_procedure"
	kindKey      = "_kind"
	titleKey     = "_title"
	exerciseKey  = "_exercise"
	closedKey    = "_closed"
	stageKey     = "_stage"

	attemptPrefix = "_attempt/"
	tickPrefix    = "_tick/"
	notePrefix    = "_note/"
	ackPrefix     = "_ack/"

	yes = "yes"
)

// Summary is what a list of incidents shows.
type Summary struct {
	ID IncidentID `json:"id"`
	// Procedure is the id of its procedure.
	Procedure string    `json:"procedure"`
	Title     string    `json:"title"`
	Exercise  bool      `json:"exercise"`
	Opened    time.Time `json:"opened"`
	// Closed is zero while it is open.
	Closed time.Time `json:"closed,omitzero"`
}

// summarise acts on the graver of disputed values: real before exercise, open before closed.
func summarise(id IncidentID, doc *store.Document) (Summary, bool) {
	kinds := doc.History(kindKey)
	if len(kinds) == 0 {
		return Summary{}, false
	}
	s := Summary{ID: id, Procedure: doc.Text(kindKey), Title: doc.Text(titleKey), Opened: kinds[0].When()}
	agreed := func(key string) bool {
		current := doc.Current(key)
		return len(current) > 0 && !slices.ContainsFunc(current, func(v store.Value) bool { return v.Text != yes })
	}
	s.Exercise = agreed(exerciseKey)
	if agreed(closedKey) {
		s.Closed = doc.Current(closedKey)[0].When()
	}
	return s, true
}

// Incident is one event with all that belongs to it, as it stood when it was read.
type Incident struct {
	Summary
	Reference string
	// Definition is its procedure, with what it keeps of any that it ran under before.
	Definition *forms.Procedure
	*procedure.State
	// Sheet holds its details. It is read and changed like a record.
	Sheet *Record
	// Records are in the order in which they were started.
	Records []*Record
	// Unreadable says which records cannot be opened, and why.
	Unreadable map[RecordID]error
	// Jobs are its records' print, fax and mail jobs, oldest first. Each is also
	// among the Attempts of its posts' rows, with no ID, since it is no stamp.
	Jobs []*Job
	// Board and Offers are set where the procedure has a site board.
	Board  radio.Board
	Offers []radio.Offer

	posts []forms.Post
	book  procedure.Book
	team  settings
	doc   *store.Document
	zone  *time.Location
}

// Incident reads an incident.
func (s *Station) Incident(id IncidentID) (*Incident, error) {
	jobs, err := s.readJobs(id)
	if err != nil {
		return nil, err
	}
	return s.readIncident(id, jobs)
}

func (s *Station) readIncident(id IncidentID, jobs jobsIn) (*Incident, error) {
	typed := s.typing.snapshot(id.scope)
	entries, err := s.store.Scope(id.scope)
	if err := errors.Join(err, s.refreshSettings()); err != nil {
		return nil, err
	}
	subjects := map[store.Subject][]*store.Entry{}
	for _, e := range s.standing(entries) {
		subjects[e.Subject] = append(subjects[e.Subject], e)
	}
	in := &Incident{doc: store.Fold(subjects[id.scope]), team: s.settings.get(), zone: s.Now().Location(), Unreadable: map[RecordID]error{}}
	var known bool
	if in.Summary, known = summarise(id, in.doc); !known {
		return nil, fmt.Errorf("there is no incident %s on this station", id)
	}
	in.Opened, in.Closed = in.Opened.In(in.zone), in.Closed.In(in.zone)
	if err := s.readProcedure(in); err != nil {
		return nil, fmt.Errorf("incident %s cannot be opened: %w", id, err)
	}
	in.Reference = reference(in.Definition.Code, id.scope)
	in.Sheet = s.newSnapshot(id.sheet(), &forms.Definition{Form: in.Definition.DetailsForm()}, in.doc, typed)
	in.Sheet.Exercise, in.Sheet.IncidentTitle = in.Exercise, in.Title
	s.readRecords(in, subjects, typed)
	for _, j := range jobs.jobs {
		in.Jobs = append(in.Jobs, in.job(j, jobs.network))
	}
	in.derive()
	return in, nil
}

func (s *Station) readProcedure(in *Incident) error {
	seen := map[string]bool{}
	for _, v := range slices.Backward(in.doc.History(procedureKey)) {
		d, err := s.definition(definitionHash(v.Text))
		if err != nil || d.Procedure == nil {
			return cmp.Or(err, errNoDefinition)
		}
		if seen[d.Procedure.ID] {
			continue
		}
		seen[d.Procedure.ID] = true
		in.posts = append(in.posts, d.Posts...)
		if in.Definition == nil {
			in.Definition = d.Procedure
		} else {
			in.Definition = procedure.Continue(d.Procedure, in.Definition)
		}
	}
	if in.Definition == nil {
		return errNoDefinition
	}
	return nil
}

func (s *Station) readRecords(in *Incident, subjects map[store.Subject][]*store.Entry, typed typedSnapshot) {
	for subject, entries := range subjects {
		doc := store.Fold(entries)
		if doc.Text(formKey) == "" {
			continue
		}
		id := RecordID{in.ID.scope, subject}
		r, err := s.readRecord(id, doc, typed)
		if err != nil {
			in.Unreadable[id] = fmt.Errorf("record %s cannot be opened: %w", id, err)
			continue
		}
		r.Exercise, r.IncidentTitle = in.Exercise, in.Title
		in.Records = append(in.Records, r)
	}
	slices.SortFunc(in.Records, func(a, b *Record) int { return a.doc.Entries[0].Compare(b.doc.Entries[0]) })
}

// derive works in the order of dependence: details, then the procedure's state, then the forms.
func (in *Incident) derive() {
	facts := gatherFacts(in)
	facts.fill(in.Sheet)
	in.book = in.readBook()
	in.State = procedure.Run(in.Definition, in.withJobs(in.book), procedure.Team{
		Calendar: in.team.calendar(in.zone),
		Skips:    func(post, stage string) bool { return slices.Contains(in.Contact(post).skips, stage) },
	})
	in.showJobs()
	if in.Definition.Uses(forms.SiteBoardAid) {
		in.readBoard()
	}
	for _, r := range in.Records {
		if r.State == Draft && len(r.Revisions) == 0 {
			facts.fill(r)
		}
	}
}

// Record picks one of the incident's records, or its details.
func (in *Incident) Record(id RecordID) (*Record, error) {
	if id == in.Sheet.ID {
		return in.Sheet, nil
	}
	if i := slices.IndexFunc(in.Records, func(r *Record) bool { return r.ID == id }); i >= 0 {
		return in.Records[i], nil
	}
	return nil, cmp.Or(in.Unreadable[id], fmt.Errorf("there is no record %s on this station", id))
}

// live lists the records of a form that are not void.
func (in *Incident) live(form string) []*Record {
	return slices.DeleteFunc(slices.Clone(in.Records), func(r *Record) bool { return r.Form.ID != form || r.State == Void })
}

func (r *Record) sheetName() string {
	field := r.Form.Field(r.Form.SheetFor)
	if field == nil {
		return ""
	}
	text := r.Answers.First(forms.Key(field.ID)).Text
	if choice := field.Choice(text); choice != nil {
		return choice.ID
	}
	return text
}

// Format writes a time as the procedure does, saying which zone it is in.
func (in *Incident) Format(at time.Time) string { return in.Definition.Zone.Format(at.In(in.zone)) }

// Clock is Format without the date, where that is the same as now's.
func (in *Incident) Clock(at, now time.Time) string {
	zone, layout := in.zone, "15:04 local"
	if in.Definition.Zone == forms.UTCZone {
		zone, layout = time.UTC, "1504Z"
	}
	if at.In(zone).Format(time.DateOnly) != now.In(zone).Format(time.DateOnly) {
		return in.Format(at)
	}
	return at.In(zone).Format(layout)
}
