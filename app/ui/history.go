package ui

import (
	"slices"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"

	"watchbook/app"
	"watchbook/app/ui/internal/kit"
	"watchbook/forms"
	"watchbook/forms/page"
)

// mostPast is how many values the history shows at first.
const mostPast = 60

// historyScreen shows each value that a record's fields have had, with who saved it and when.
type historyScreen struct {
	w  *window
	id app.RecordID
	// under limits it to a row, and field is the field that had the cursor.
	under, field forms.Key
	all          bool
	most         int
	record       *app.Record
}

func (s *sheet) historyCommand(under forms.Key) command {
	return command{label: tr("History"), key: fyne.KeyH, icon: theme.HistoryIcon(), run: func() {
		s.w.open(&historyScreen{w: s.w, id: s.record.ID, under: under, field: s.last, all: s.last == "", most: mostPast})
	}}
}

func (s *historyScreen) read() (func(), error) {
	r, err := s.w.station.Record(s.id)
	return func() { s.record = r }, err
}

func (s *historyScreen) draw(time.Time) view {
	w, r, under := s.w, s.record, s.under
	v := view{title: tr("History"), about: joined(r.Title(), r.Reference), exercise: r.Exercise}
	if s.field != "" {
		v.pinned = []object{w.kit.Pick([]string{r.Form.Describe(s.field, r.Answers), tr("Every field")}, either(s.all, 1, 0), func(i int) {
			s.all = i == 1
			w.redraw()
		}).Bare()}
	}
	if !s.all {
		under = s.field
	}
	v.body = []object{s.revisions()}
	history := r.History(under)
	slices.Reverse(history)
	rows := []object{}
	for _, past := range history[:min(len(history), s.most)] {
		rows = append(rows, kit.Line(), s.row(past))
	}
	if len(history) == 0 {
		rows = append(rows, kit.Small(tr("Nothing has been saved here yet.")))
	}
	if len(history) > s.most {
		rows = append(rows, kit.Flow(w.kit.Button(tr("Show older"), func() {
			s.most += mostPast
			w.redraw()
		})))
	}
	v.body = append(v.body, kit.Card(tr("Values, newest first"), rows...))
	return v
}

func (s *historyScreen) row(past app.Past) object {
	r := s.record
	shown := r.Form.FieldAt(past.Key).Read(past.Answer).Shown
	if _, _, part := past.Key.Split(); shown == "" {
		shown = tr("(cleared)")
	} else if part == forms.SignaturePart {
		shown = tr("(drawn)")
	}
	state := kit.Small(tr("Replaced"))
	if past.Current {
		state = kit.Label(tr("Stands")).In(kit.Good)
	}
	return kit.Row(0, nil, kit.Column(2,
		kit.Label(r.Form.Describe(past.Key, r.Answers)), kit.Body(shown).AtMost(12),
		kit.Small(joined(credit(past.By, past.At, r.Form.Zone), tr("station %s", past.Station), past.Source))), state)
}

func (s *historyScreen) revisions() object {
	w, r := s.w, s.record
	var buttons []object
	for _, v := range slices.Backward(r.Revisions) {
		pages := document{title: word(r.Title()), name: r.Reference + "-rev" + v.Name, exercise: r.Exercise, pages: func() (*page.Pages, error) {
			return w.station.Pages(r, v, w.station.Paper())
		}}
		buttons = append(buttons, w.kit.Button(tr("Revision %s", v.Name), func() { w.open(newPagesScreen(w, pages)) }).
			Named(v.Digest).Icon(theme.DocumentIcon()).Over(credit(v.By, v.At, r.Form.Zone)))
	}
	if len(buttons) == 0 {
		return nil
	}
	return kit.Named("revisions", kit.Card(tr("As it was issued"), kit.Tiles(300, buttons...)))
}
