package ui

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"

	"watchbook/app"
	"watchbook/app/ui/internal/kit"
)

// routes lists this station's ways to print, fax and mail.
type routes struct {
	w         *window
	routes    []app.Route
	positions []app.BureauPosition
}

func newRoutes(w *window) screen { return &routes{w: w} }

func (s *routes) read() (func(), error) {
	all, err := s.w.station.Routes()
	positions, _ := s.w.station.BureauPositions() // a team may have put away the pack with the cover
	return func() { s.routes, s.positions = all, positions }, err
}

func (s *routes) draw(time.Time) view {
	w, kinds := s.w, app.RouteKinds()
	var have, add, positions []object
	for _, r := range s.routes {
		if i := slices.IndexFunc(kinds, func(k app.RouteKind) bool { return k.ID == r.Kind }); i >= 0 {
			have = append(have, w.kit.Button(r.Name, func() { w.open(&routeScreen{w: w, kind: kinds[i], saved: r}) }).Over(word(kinds[i].Title)))
		}
	}
	if len(have) == 0 {
		have = append(have, kit.Body(tr("None yet. Pages can still be sent by hand, or by another station that has a route.")))
	}
	for _, kind := range kinds {
		add = append(add, w.kit.Button(word(kind.Title), func() { w.open(&routeScreen{w: w, kind: kind}) }).Named("add "+kind.ID).Over(word(kind.About)).Icon(theme.ContentAddIcon()))
	}
	v := view{title: tr("Routes"), about: tr("They and their passwords stay on this station"), body: []object{
		kit.Named("have", kit.Card(tr("This station's routes"), kit.Tiles(300, have...))), kit.Named("add", kit.Card(tr("Add a route"), kit.Tiles(400, add...))),
	}}
	for _, p := range s.positions {
		state := either(p.HasPassword, tr("Password saved"), tr("No password"))
		positions = append(positions, w.kit.Button(p.Label, func() { s.askBureauPassword(p) }).Over(joined(state, either(p.Usual, tr("used unless told otherwise"), ""))))
	}
	if len(positions) > 0 {
		v.body = append(v.body, kit.Named("bureau", kit.Card(tr("Fax bureau accounts"),
			kit.Small(tr("The bureau's name and number are in Settings. A password goes on the cover sent to the bureau, and nowhere else.")), kit.Tiles(200, positions...))))
	}
	return v
}

func (s *routes) askBureauPassword(p app.BureauPosition) {
	q := s.w.question()
	password := q.take(tr("Password, or blank to forget it"), s.w.kit.Secret(""))
	q.ask(p.Label, answer{label: tr("Save"), prepare: func() func() error {
		text := password.Text
		return func() error { return s.w.station.SetBureauPassword(p.ID, text) }
	}})
}

// routeScreen sets up and tests one route. It has a Save button, since half a route must not take jobs.
type routeScreen struct {
	w     *window
	kind  app.RouteKind
	saved app.Route

	name    *kit.Entry
	fields  map[string]*kit.Editor
	secrets map[string]*kit.Entry
	chosen  map[string]int
	testing bool
	found   string
	problem error
}

func (s *routeScreen) read() (func(), error) { return func() {}, nil }

func (s *routeScreen) build() {
	k := s.w.kit
	s.name, s.fields, s.secrets, s.chosen = k.Entry(word(s.kind.Title)), map[string]*kit.Editor{}, map[string]*kit.Entry{}, map[string]int{}
	for _, f := range s.kind.Fields {
		switch value := s.saved.Values[f.ID]; {
		case f.Secret:
			s.secrets[f.ID] = k.Secret(either(s.saved.HasPassword, tr("Saved; blank keeps it"), ""))
		case len(f.Choices) > 0:
			for i, choice := range f.Choices {
				if choice.ID == value {
					s.chosen[f.ID] = i
				}
			}
		default:
			s.fields[f.ID] = k.Editor(either(f.Hint != "", tr("e.g. %s", f.Hint), ""), either(f.Long, 2, 0))
			s.fields[f.ID].Put(value)
		}
	}
}

func (s *routeScreen) route() app.Route {
	r := app.Route{Name: cmp.Or(s.saved.Name, typed(s.name), s.kind.Title), Kind: s.kind.ID, Values: map[string]string{}, HasPassword: s.saved.HasPassword}
	for _, f := range s.kind.Fields {
		var value string
		switch {
		case f.Secret:
			value = s.secrets[f.ID].Text
		case len(f.Choices) > 0:
			value = f.Choices[s.chosen[f.ID]].ID
		default:
			value = strings.TrimSpace(s.fields[f.ID].Whole())
		}
		if value != "" {
			r.Values[f.ID] = value
		}
	}
	return r
}

func (s *routeScreen) field(f app.RouteField) object {
	label := word(f.Label) + either(f.Required, " *", "")
	switch {
	case f.Secret:
		return labelled(label, kit.Keep(s.secrets[f.ID]))
	case len(f.Choices) == 0:
		return labelled(label, kit.Keep(s.fields[f.ID].Box))
	}
	labels := make([]string, len(f.Choices))
	for i, choice := range f.Choices {
		labels[i] = word(choice.Label)
	}
	return labelled(label, s.w.kit.Pick(labels, s.chosen[f.ID], func(i int) {
		s.chosen[f.ID] = i
		s.w.redraw()
	}))
}

func (s *routeScreen) draw(time.Time) view {
	w := s.w
	if s.name == nil {
		s.build()
	}
	v := view{title: cmp.Or(s.saved.Name, word(s.kind.Title)), about: word(s.kind.About), commands: []command{
		{label: tr("Test"), icon: theme.MediaPlayIcon(), rank: inBar, run: s.test},
		{label: tr("Save"), key: fyne.KeyS, icon: theme.ConfirmIcon(), rank: foremost, run: s.save},
	}}
	var fields []object
	var spans []int
	if s.saved.Name == "" {
		fields, spans = []object{labelled(tr("Name, as the team sees it"), kit.Keep(s.name))}, []int{6}
	} else {
		v.commands = append(v.commands, command{label: tr("Remove"), icon: theme.DeleteIcon(), rank: inBar, run: func() {
			w.confirm(tr("Remove %s?", s.saved.Name), tr("Jobs that wait for it will fail."), tr("Remove"), func() error { return w.station.RemoveRoute(s.saved.Name) }, w.back)
		}})
	}
	for _, f := range s.kind.Fields {
		fields, spans = append(fields, s.field(f)), append(spans, either(f.Long || len(f.Choices) > 2, 12, 6))
	}
	switch {
	case s.testing:
		v.pinned = []object{kit.Small(tr("Working…"))}
	case s.problem != nil:
		v.pinned = []object{note(kit.Bad, sentence(s.problem.Error()))}
	case s.found != "":
		v.pinned = []object{note(kit.Good, s.found)}
	}
	v.body = []object{kit.Card("", kit.Grid(spans, fields...), kit.Small(tr("A test goes as far as it can without sending anything.")))}
	return v
}

// save also tests, so that a mistyped address is not first found out during an incident.
func (s *routeScreen) save() {
	w, r, adding := s.w, s.route(), s.saved.Name == ""
	w.do(func() error {
		if _, err := w.station.Route(r.Name); err == nil && adding {
			return fmt.Errorf("there is a route called %q already: give this one another name", r.Name)
		}
		return w.station.SetRoute(r)
	}, func() {
		w.back()
		w.work.aside(func() func() {
			found, err := w.station.TestRoute(w.work.ctx, r)
			return func() {
				if err == nil {
					w.tell(found, nil)
					return
				}
				w.message = tr("%s is saved, but its test failed. %s", r.Name, sentence(err.Error()))
				w.redraw()
			}
		})
	})
}

func (s *routeScreen) test() {
	w, r := s.w, s.route()
	s.testing = true
	w.redraw()
	w.work.aside(func() func() {
		found, err := w.station.TestRoute(w.work.ctx, r)
		return func() {
			s.testing, s.found, s.problem = false, found, err
			w.redraw()
		}
	})
}
