package app

import (
	"iter"
	"maps"
	"slices"

	"watchbook/forms"
)

// passage is one piece of an incident's text.
type passage struct {
	record *Record
	key    forms.Key
	about  string
	text   string
}

func (p passage) where() string {
	var record, answer string
	if p.record.ID.subject != p.record.ID.scope {
		record = p.record.Title() + " " + p.record.Reference
	}
	if p.key != "" {
		answer = p.record.Form.Describe(p.key, p.record.Answers)
	}
	return joinKnown(", ", record, p.about, answer)
}

// passages gives what people put in an incident, with what earlier revisions said.
func (in *Incident) passages() iter.Seq[passage] {
	return func(yield func(passage) bool) {
		more := yield(passage{record: in.Sheet, about: "Title", text: in.Title})
		for _, r := range append([]*Record{in.Sheet}, in.Records...) {
			more = more && r.yieldAnswers(r.Answers, "", yield) && (r.State != Void || yield(passage{record: r, about: "voided", text: r.Voided.Text}))
			more = more && (r == in.Sheet || yield(passage{record: r, about: "form", text: r.Form.Title}))
			for _, v := range r.Revisions {
				more = more && (r.says(v.Answers) || r.yieldAnswers(v.Answers, "revision "+v.Name, yield))
			}
		}
		logged := func(texts ...string) {
			more = more && yield(passage{record: in.Sheet, about: "Log", text: joinKnown(": ", texts...)})
		}
		for _, v := range in.current(notePrefix) {
			logged(v.Who(), v.Text)
		}
		for _, a := range in.book.Attempts {
			post := a.Post
			if i := slices.IndexFunc(in.posts, func(p forms.Post) bool { return p.ID == post }); i >= 0 {
				post = in.posts[i].Name
			}
			logged(a.By, post, a.TakenBy, a.Note)
		}
		for _, t := range in.book.Ticks {
			logged(t.By, t.Note)
		}
		for _, d := range in.book.Declarations {
			if stage := in.Definition.Stage(d.Stage); stage != nil {
				logged(d.By, stage.Title, d.Why)
			}
		}
	}
}

func (r *Record) yieldAnswers(answers forms.Answers, about string, yield func(passage) bool) bool {
	names := rowNames(r.Form)
	for _, key := range slices.Sorted(maps.Keys(answers)) {
		id, row, column := key.Split()
		field := r.Form.FieldAt(key)
		// An inherited answer is found where it was typed, and may change with no entry to tell the index.
		if field == nil || about == "" && r.inherited[key] || row == "" && column == forms.SignaturePart {
			continue
		}
		for _, answer := range answers[key] {
			reading := field.Read(answer)
			if !reading.Time.IsZero() || reading.Shown == "" {
				continue
			}
			text := reading.Shown
			if field.Kind == forms.Position || field.Kind == forms.Altitude {
				text = answer.Text
			}
			if !yield(passage{r, key, about, joinKnown(": ", names[forms.CellKey(id, row, "")], text)}) {
				return false
			}
		}
	}
	return true
}

// rowNames gives the name of each standing row, such as a site, by its table and id.
func rowNames(form *forms.Form) map[forms.Key]string {
	names := map[forms.Key]string{}
	for _, table := range form.Fields() {
		if table.Rows != nil {
			for _, named := range table.Rows.Names {
				names[forms.CellKey(table.ID, forms.NamedRowID(named.Name), "")] = named.Name
			}
		}
	}
	return names
}
