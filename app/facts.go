package app

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"time"

	"watchbook/forms"
	"watchbook/forms/procedure"
)

// inheritedSource marks an answer that flowed in from elsewhere in the incident.
const inheritedSource = "from the incident"

// fact is something that an incident knows, for the fields that name it.
type fact struct {
	// field is where it was typed, or nil for computed text or a computed time.
	field   *forms.Field
	answers []forms.Answer
	order   uint64
}

func textFact(text string) fact {
	if text == "" {
		return fact{}
	}
	return fact{answers: []forms.Answer{{Text: text}}}
}

func timeFact(at time.Time) fact {
	if at.IsZero() {
		return fact{}
	}
	field := &forms.Field{Kind: forms.Time}
	return fact{field: field, answers: []forms.Answer{field.Stamp(at)}}
}

// factRow is one row of a computed table, by column id.
type factRow struct {
	id    forms.RowID
	cells map[string]fact
}

// facts lets what was typed once flow into every field that names it and has
// no answer of its own. The details come first, then the latest answer in any
// record, then what can be worked out.
type facts struct {
	in *Incident
	// typed is keyed by the fact's name, followed for a table by ".row.column".
	typed map[forms.Key]fact
	plan  map[string]fact
}

func gatherFacts(in *Incident) *facts {
	f := &facts{in: in, typed: map[forms.Key]fact{}}
	for _, r := range in.Records {
		if r.State != Void {
			f.gather(r, false)
		}
	}
	f.gather(in.Sheet, true)
	if in.Definition.Uses(forms.FlightPlanAid) {
		f.plan = planFacts(in.plan())
	}
	return f
}

func (f *facts) gather(r *Record, overrides bool) {
	for key, answers := range r.Answers {
		id, _, _ := key.Split()
		name := r.Form.Field(id).Fact
		if overrides {
			name = id // a detail may start from another fact, but stands for itself
		}
		if name == "" || answers[0].Source == inheritedSource {
			continue
		}
		found := fact{field: r.Form.FieldAt(key), answers: answers, order: math.MaxUint64}
		if current := r.doc.Current(string(key)); len(current) > 0 && !r.drafted[key] {
			found.order = current[len(current)-1].Entry.Order
		}
		if at := forms.Key(name) + key[len(id):]; overrides || found.order >= f.typed[at].order {
			f.typed[at] = found
		}
	}
}

func (f *facts) fill(r *Record) {
	for _, section := range r.Form.Sections {
		if !r.Form.Holds(section.When, r.Answers) {
			continue // an answer would bring the section into view
		}
		for i := range section.Fields {
			switch field := &section.Fields[i]; {
			case field.Fact == "":
			case field.Kind == forms.Table:
				f.fillTable(r, field)
			case r == f.in.Sheet && len(f.typed[forms.Key(field.ID)].answers) > 0:
				r.inherit(forms.Key(field.ID), f.typed[forms.Key(field.ID)])
			default:
				r.inherit(forms.Key(field.ID), f.scalar(r, field.Fact))
			}
		}
	}
}

func (f *facts) scalar(r *Record, name string) fact {
	in := f.in
	if in.State != nil {
		if worked := in.Details[forms.Key(name)]; len(worked) == 1 && worked[0].Source == procedure.RuleSource {
			return fact{field: in.Sheet.Form.Field(name), answers: worked}
		}
	}
	// A dotted name is computed for one record, and the stage moves on, so another's correction of those does not carry over.
	if typed, ok := f.typed[forms.Key(name)]; ok && !strings.Contains(name, ".") && name != "stage" {
		return typed
	}
	if key := forms.Key(name); r != in.Sheet && in.Sheet.inherited[key] {
		return fact{field: in.Sheet.Form.Field(name), answers: in.Sheet.Answers[key]}
	}
	if planned, ok := f.plan[name]; ok {
		return planned
	}
	switch name {
	case "procedure":
		return textFact(in.Definition.Title)
	case "title":
		return textFact(in.Title)
	case "opened_at":
		return timeFact(in.Opened)
	}
	if in.team.sheet.Form.Field(name) != nil {
		return textFact(in.team.text(forms.Key(name)))
	}
	if in.State == nil {
		return fact{}
	}
	return f.fromState(r, name)
}

func (f *facts) fromState(r *Record, name string) fact {
	in := f.in
	switch kind, which, _ := strings.Cut(name, "."); kind {
	case "stage":
		if in.Stage != nil {
			return textFact(in.Stage.Title)
		}
	case "stood_down_at":
		return timeFact(in.endedAt())
	case "step":
		return in.stepFact(which)
	case "alerted":
		return in.stampFact(which, procedure.Reached, false)
	case "faxed":
		return in.stampFact(which, procedure.Faxed, false)
	case "told":
		return in.stampFact(which, procedure.Reached, true)
	case "declared":
		if i := slices.IndexFunc(in.Declared, func(d procedure.Declaration) bool { return d.Stage == which }); i >= 0 {
			return timeFact(in.Declared[i].At)
		}
	case "contacted":
		return textFact(strings.Join(in.reached(), ", "))
	case "list":
		return textFact(in.listFor(r).Caller)
	case "board", "site":
		return f.fromBoard(r, name)
	}
	return fact{}
}

// endedAt is zero while the incident runs.
func (in *Incident) endedAt() time.Time {
	if !in.Ended() || len(in.Declared) == 0 {
		return time.Time{}
	}
	return in.Declared[0].At
}

func (in *Incident) stampFact(post string, outcome procedure.Outcome, standDown bool) fact {
	for _, a := range in.book.Attempts {
		if a.Post == post && a.Outcome == outcome && (a.List == procedure.StandDownList) == standDown {
			return timeFact(a.At)
		}
	}
	return fact{}
}

func (in *Incident) stepFact(id string) fact {
	for _, list := range in.Checklists {
		for _, step := range list.Steps {
			if step.ID == id && step.Done != nil && !step.Done.NotNeeded {
				return timeFact(step.Done.At.In(in.zone))
			}
		}
	}
	return fact{}
}

func (in *Incident) reached() (posts []string) {
	for _, a := range in.book.Attempts {
		if name := in.Contact(a.Post).Post; a.Outcome == procedure.Reached && !slices.Contains(posts, name) {
			posts = append(posts, name)
		}
	}
	return posts
}

func (f *facts) fillTable(r *Record, table *forms.Field) {
	rows, computed := f.computedRows(r, table.Fact)
	if !computed {
		for key, typed := range f.typed {
			if name, row, column := key.Split(); name == table.Fact && row != "" {
				r.inherit(forms.CellKey(table.ID, row, column), typed)
			}
		}
		return
	}
	for _, row := range rows {
		for _, column := range table.Columns {
			cell, ok := row.cells[column.ID]
			if site := row.cells["site"].answers; !ok && column.Fact != "" && len(site) > 0 {
				cell = f.aboutSite(site[0].Text, column.Fact)
			}
			// Of what the last report of this kind said and what a COMSPOT said, the later stands.
			if typed, carried := f.typed[forms.CellKey(table.Fact, row.id, column.ID)]; !ok && carried && typed.order >= cell.order {
				cell = typed
			}
			r.inherit(forms.CellKey(table.ID, row.id, column.ID), cell)
		}
	}
}

func (f *facts) computedRows(r *Record, name string) (rows []factRow, computed bool) {
	switch in := f.in; name {
	case "log", "timeline":
		for _, line := range in.Log() {
			if name == "log" || line.Milestone {
				// The id sorts by time, and stays the line's own whatever is logged later.
				id := fmt.Sprintf("%s%011d%012d%s", forms.AddedRowPrefix, line.At.Unix(), line.entry.Order, hashOf([]byte(line.entry.ID.Short() + line.Text))[:4])
				rows = append(rows, factRow{forms.RowID(id), map[string]fact{"time": timeFact(line.At), "what": textFact(in.Says(line)), "by": textFact(line.By)}})
			}
		}
	case "list.posts":
		rows = in.listRows(in.listFor(r))
	case "affected_sites":
		rows = affectedRows(in.Board)
	default:
		return nil, false
	}
	return rows, true
}

// inherit shows a fact at a key that nobody has answered or cleared.
func (r *Record) inherit(key forms.Key, f fact) {
	field := r.Form.FieldAt(key)
	if field == nil || len(f.answers) == 0 || r.drafted[key] || len(r.doc.History(string(key))) > 0 {
		return
	}
	answers := make([]forms.Answer, len(f.answers))
	for i, given := range f.answers {
		answers[i] = convert(given, f.field, field, r.zone)
		answers[i].By, answers[i].At, answers[i].Source = given.By, given.At, inheritedSource
	}
	if r.inherited == nil {
		r.inherited = map[forms.Key]bool{}
	}
	r.Answers[key], r.inherited[key] = answers, true
}

// convert words an answer for another field, which may be of another kind or zone.
func convert(answer forms.Answer, from, to *forms.Field, zone *time.Location) forms.Answer {
	if from == nil {
		return answer
	}
	reading := from.Read(answer)
	switch {
	case to.Kind == forms.Time && !reading.Time.IsZero():
		return to.Stamp(reading.Time.In(zone))
	case from.Kind == to.Kind:
		return answer
	}
	return forms.Answer{Text: reading.Shown}
}

// AllLists is the alerting lists and, once anyone has been alerted, the stand-down list.
func (in *Incident) AllLists() []procedure.List {
	if len(in.StandDown.Rows) == 0 {
		return in.Lists
	}
	return append(slices.Clone(in.Lists), in.StandDown)
}

func (in *Incident) listFor(r *Record) procedure.List {
	list, _ := in.list(r.sheetName()) // a sheet for no list stays empty
	return list
}

func (in *Incident) list(name string) (procedure.List, error) {
	return pick("list", name, in.AllLists(), func(l procedure.List) (string, string) { return l.ID, l.Title })
}

func (in *Incident) listRows(list procedure.List) (rows []factRow) {
	for _, row := range list.Rows {
		contact := in.Contact(row.Post)
		cells := map[string]fact{"post": textFact(contact.Post), "numbers": textFact(strings.Join(contact.Numbers(), "\n")), "told": {}}
		if cells["via"] = (fact{}); row.Via != "" {
			cells["via"] = textFact(in.Contact(row.Via).Post)
		}
		cells["alerted"] = in.stampFact(row.Post, procedure.Reached, false)
		if row.Told != nil && row.Told.Outcome != procedure.NotNeeded {
			cells["told"] = timeFact(row.Told.At)
		}
		var attempts []string
		for _, a := range row.Attempts {
			if len(row.Attempts) > 1 || Describe(a) != procedure.Reached.Label() {
				attempts = append(attempts, in.Clock(a.At, in.Opened)+" "+Describe(a))
			}
		}
		if row.Retell {
			attempts = append(attempts, "Not yet told of "+in.Stage.Title)
		}
		for _, outcome := range []procedure.Outcome{procedure.Faxed, procedure.LeftMessage} {
			// The stand-down list has every post that heard, and must show when.
			if heard := in.stampFact(row.Post, outcome, false); list.ID == procedure.StandDownList && cells["alerted"].answers == nil && heard.answers != nil {
				cells["alerted"], attempts = heard, append([]string{"Alerted without a call: " + outcome.Label()}, attempts...)
			}
		}
		cells["information"] = textFact(strings.Join(attempts, "; "))
		// The post's place in the pack keeps the id when rows join the list.
		rows = append(rows, factRow{forms.RowID(fmt.Sprintf("%s%04d", forms.AddedRowPrefix, in.placeOn(list.ID, row.Post))), cells})
	}
	return rows
}

func (in *Incident) placeOn(list, post string) int {
	for _, def := range in.Definition.Lists {
		if def.ID == list {
			return slices.IndexFunc(def.Rows, func(r forms.AlertRow) bool { return r.Post == post })
		}
	}
	return slices.IndexFunc(in.posts, func(p forms.Post) bool { return p.ID == post })
}
