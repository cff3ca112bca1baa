package ui

import (
	"cmp"
	"slices"
	"strings"
	"time"

	"fyne.io/fyne/v2/theme"

	"watchbook/app"
	"watchbook/app/ui/internal/kit"
	"watchbook/forms"
)

// mostCards is the number of rows past which a table is a list to pick from, and not cards to type in.
const mostCards = 12

// table draws a table field. No table scrolls sideways: each row is a card, or a line that opens one.
type table struct {
	sheet *sheet
	id    string
	// fresh are the rows drawn before anything is typed in them.
	fresh  []forms.RowID
	listed bool
	list   *kit.List
	search *kit.Entry

	// rows is worked out once for each reading of the record.
	rows   []forms.Row
	rowsOf *app.Record
	zones  map[forms.RowID]string
}

func newTable(s *sheet, id string) *table {
	t := &table{sheet: s, id: id, list: s.w.kit.List(), search: s.w.kit.Entry(tr("Search"))}
	t.search.OnType = func(string) { s.w.redraw() }
	t.listed = t.field().Rows != nil || len(t.stored()) > mostCards
	return t
}

func (t *table) field() *forms.Field { return t.sheet.record.Form.Field(t.id) }

func (t *table) stored() []forms.Row {
	if r := t.sheet.record; r != t.rowsOf {
		t.rows, t.rowsOf, t.zones = r.Form.TableRows(t.field(), r.Answers), r, nil
	}
	return t.rows
}

func (t *table) key(row forms.RowID) func(string) forms.Key {
	return func(column string) forms.Key { return forms.CellKey(t.id, row, column) }
}

func (t *table) focus(row forms.RowID) bool {
	if t.listed && row != "" {
		t.openRow(row)
		return true
	}
	if t.listed {
		return false
	}
	if ids := t.cardIDs(); len(ids) > 0 {
		return t.sheet.focus(t.key(ids[len(ids)-1])(t.field().Columns[0].ID))
	}
	return false
}

// draw names the table, unless its section does.
func (t *table) draw() object {
	field := t.field()
	named := slices.ContainsFunc(t.sheet.record.Form.Sections, func(s forms.Section) bool {
		return len(s.Fields) > 0 && s.Fields[0].ID == t.id && (s.Title != "" || t.sheet.record.Form.Code == "")
	})
	heading := kit.Strong(either(named, "", word(field.Label)))
	if t.listed {
		return kit.Named(t.id, kit.Column(kit.Gap, heading, t.drawList()))
	}
	return kit.Named(t.id, kit.Column(kit.Gap, heading, t.drawCards()))
}

func (t *table) drawCards() object {
	w, field := t.sheet.w, t.field()
	if len(t.cardIDs()) == 0 && !t.sheet.locked {
		t.fresh = append(t.fresh, t.newRow())
	}
	var cards []object
	for n, row := range t.cardIDs() {
		var remove object
		if !t.sheet.locked {
			remove = w.kit.Button(tr("Remove"), func() { t.remove(row) }).Named("remove " + string(row)).Quiet()
		}
		card := kit.Tinted(kit.Ground, kit.Rule, t.sheet.cells(field.Columns, t.key(row)), kit.Row(0, nil, kit.Small(tr("%s, row %d", word(field.Label), n+1)), remove))
		cards = append(cards, kit.Named(string(row), card))
	}
	if !t.sheet.locked {
		cards = append(cards, kit.Flow(w.kit.Button(tr("Add a row"), t.addCard).Named("add "+t.id).Icon(theme.ContentAddIcon())))
	}
	return kit.Column(kit.Gap, cards...)
}

// cardIDs keeps a row that is being typed in, though that has emptied it.
func (t *table) cardIDs() (ids []forms.RowID) {
	for _, row := range t.stored() {
		ids = append(ids, row.ID)
	}
	extra := slices.Clone(t.fresh)
	if id, row, _ := t.sheet.last.Split(); id == t.id && t.sheet.inputs[t.sheet.last].typing() {
		extra = append(extra, row)
	}
	for _, row := range extra {
		if !slices.Contains(ids, row) && !t.sheet.locked {
			ids = append(ids, row)
		}
	}
	slices.Sort(ids)
	return ids
}

func (t *table) newRow() forms.RowID {
	r := t.sheet.record
	return r.Form.NewInputs(r.Answers, t.sheet.w.station.NewRow).AddRow(t.field())
}

func (t *table) addCard() {
	row := t.newRow()
	t.fresh = append(t.fresh, row)
	t.sheet.w.redraw()
	t.sheet.focus(t.key(row)(t.field().Columns[0].ID))
}

func (t *table) remove(row forms.RowID) {
	t.fresh = slices.DeleteFunc(t.fresh, func(id forms.RowID) bool { return id == row })
	t.sheet.w.removeRow(t.sheet.record, t.field(), row)
}

// removeRow empties a row, and offers to put back what it held.
func (w *window) removeRow(r *app.Record, field *forms.Field, row forms.RowID) {
	w.kit.Canvas.Unfocus()
	w.doAndOffer(tr("Row removed"), func() error {
		return w.station.Set(r.ID, func(inputs *forms.Inputs) error {
			inputs.ClearRow(field, row)
			return nil
		})
	}, func() error {
		now, err := w.station.Record(r.ID)
		for i := 0; err == nil && i < len(field.Columns); i++ {
			if key := forms.CellKey(field.ID, row, field.Columns[i].ID); r.Answers.Has(key) {
				err = w.station.Settle(now, key, r.Answers.First(key))
			}
		}
		return err
	})
}

func (t *table) drawList() object {
	w, wanted := t.sheet.w, strings.ToLower(typed(t.search))
	rows := t.stored()
	if wanted != "" {
		rows = slices.DeleteFunc(slices.Clone(rows), func(row forms.Row) bool {
			name, rest := t.describe(row, "")
			return !strings.Contains(strings.ToLower(name+"\n"+rest), wanted)
		})
	}
	var add, empty object
	if !t.sheet.locked {
		add = w.kit.Button(tr("Add"), func() { t.openRow(t.newRow()) }).Named("add " + t.id).Icon(theme.ContentAddIcon())
	}
	if len(rows) == 0 {
		empty = kit.Small(tr("Nothing matches."))
	}
	room := t.roomForNames()
	list := t.list.Set(len(rows), func(i int) object { return t.line(rows[i], room) })
	return kit.Column(kit.Gap, kit.Row(0, nil, kit.Keep(t.search), add), empty, list)
}

// roomForNames is the width below which the answers go under the names. A question that is cut off cannot be answered.
func (t *table) roomForNames() float32 {
	longest, first := "", &t.field().Columns[0]
	for _, row := range t.stored() {
		if name := first.Show(row.Cells[first.ID]); len(name) > len(longest) {
			longest = name
		}
	}
	return max(220, t.sheet.w.kit.Button(longest, nil).Over("").NaturalWidth())
}

// quick is the column that is answered on the line itself, or nil.
func (t *table) quick() *forms.Field {
	field := t.field()
	i := slices.IndexFunc(field.Columns, func(c forms.Field) bool { return c.Kind == forms.OneChoice })
	if i < 0 || i > 2 || t.sheet.locked || field.Rows == nil {
		return nil
	}
	return &field.Columns[i]
}

func (t *table) describe(row forms.Row, leaveOut string) (name, rest string) {
	var parts []string
	for i := range t.field().Columns {
		column := &t.field().Columns[i]
		shown := column.Show(row.Cells[column.ID])
		switch {
		case i == 0:
			name = shown
		case column.ID == leaveOut:
		case shown == "" && t.sheet.record.ID == app.SitesSheet() && column.ID == "zone":
			parts = append(parts, t.zoneInPack(row.ID))
		case t.sheet.record.ID == app.SitesSheet() && column.ID == "zone":
			parts = append(parts, tr("Zone %s", shown))
		case len(row.Cells[column.ID]) == 0:
			parts = append(parts, word(column.Empty))
		case column.Kind == forms.OneChoice || column.Kind == forms.Ticks && len(column.Choices) == 1:
			parts = append(parts, shown)
		default:
			parts = append(parts, word(column.Label)+": "+strings.Join(strings.Fields(shown), " "))
		}
	}
	return cmp.Or(name, tr("(no name)")), joined(append([]string{row.Group}, parts...)...)
}

// zoneInPack is where a site is, until the team says otherwise.
func (t *table) zoneInPack(site forms.RowID) string {
	if t.zones == nil {
		t.zones = map[forms.RowID]string{}
		for _, named := range t.field().Rows.Names {
			t.zones[forms.NamedRowID(named.Name)] = tr("Zone %s", named.Group)
		}
	}
	return t.zones[site]
}

func (t *table) line(row forms.Row, roomForName float32) object {
	w, record, leaveOut := t.sheet.w, t.sheet.record, ""
	var chips object
	if column := t.quick(); column != nil {
		key, chosen := t.key(row.ID)(column.ID), column.Read(column.Gravest(row.Cells[column.ID])).Chosen
		at := slices.IndexFunc(column.Choices, func(c forms.Choice) bool { return slices.Contains(chosen, c.ID) })
		chips = w.kit.Pick(choiceLabels(column), at, func(i int) {
			w.station.Type(record, key, either(i == at, "", column.Choices[i].ID))
			w.station.Leave(record.ID, key)
		}).Bare()
		if at >= 0 {
			leaveOut = column.ID
		}
	}
	name, rest := t.describe(row, leaveOut)
	if rest == "" && chips == nil {
		rest = tr("Nothing filled in")
	}
	button := w.kit.Button(name, func() { t.openRow(row.ID) }).Named(string(row.ID)).Over(rest).Brief(1).Paint(kit.Clear, kit.Clear, kit.Ink)
	fill, edge := kit.Paper, kit.Rule
	for _, cell := range row.Cells {
		if len(cell) > 1 {
			fill, edge = kit.WarningTint, kit.Warning
			button.Icon(kit.TriangleShape).Over(joined(tr("Answers differ"), rest))
		}
	}
	return kit.Named(string(row.ID), kit.Strip(fill, edge, kit.Row(roomForName, nil, button, chips)))
}

func (t *table) openRow(row forms.RowID) {
	t.sheet.w.open(newRowScreen(t.sheet.w, t.sheet.record.ID, t.id, row, t.sheet.locked))
}

// rowScreen is one row of a long table, as a small form.
type rowScreen struct {
	*sheet
	id    app.RecordID
	table string
	row   forms.RowID
}

func newRowScreen(w *window, id app.RecordID, table string, row forms.RowID, locked bool) screen {
	s := &rowScreen{newSheet(w), id, table, row}
	s.locked = locked
	return s
}

func (s *rowScreen) read() (func(), error) {
	r, err := s.w.station.Record(s.id)
	return func() { s.take(r) }, err
}

func (s *rowScreen) draw(time.Time) view {
	r, field := s.record, s.record.Form.Field(s.table)
	v := view{title: tr("New row"), about: r.Title(), exercise: r.Exercise}
	v.commands = []command{{label: tr("Done"), key: "Return", rank: foremost, run: s.w.back}, s.historyCommand(forms.Key(s.table + "." + string(s.row)))}
	columns := field.Columns
	for _, row := range r.Form.TableRows(field, r.Answers) {
		if row.ID != s.row {
			continue
		}
		if v.title = cmp.Or(columns[0].Show(row.Cells[columns[0].ID]), v.title); row.Standing {
			columns = columns[1:]
		} else if !s.locked {
			v.commands = append(v.commands, command{label: tr("Remove"), rank: inBar, run: func() {
				s.w.back()
				s.w.removeRow(r, field, s.row)
			}})
		}
	}
	v.body = []object{kit.Card("", s.cells(columns, func(column string) forms.Key { return forms.CellKey(s.table, s.row, column) }))}
	return v
}
