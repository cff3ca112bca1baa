package ui

import (
	"strings"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"

	"watchbook/app"
	"watchbook/app/ui/internal/kit"
	"watchbook/forms"
)

// setUp leads to all that is set before an incident, and says what is not yet.
type setUp struct {
	w       *window
	missing []app.Shortfall
}

func newSetUp(w *window) screen { return &setUp{w: w} }

func (s *setUp) read() (func(), error) {
	missing := s.w.station.Readiness()
	return func() { s.missing = missing }, nil
}

func (s *setUp) draw(time.Time) view {
	w := s.w
	var tiles []object
	add := func(label, about string, icon fyne.Resource, to func() screen) {
		tiles = append(tiles, w.kit.Button(label, func() { w.open(to()) }).Over(about).Icon(icon).Tall())
	}
	sheet := func(id app.RecordID) func() screen { return func() screen { return newRecordScreen(w, id, "") } }
	add(tr("Settings"), tr("Name, paper, time zone, shifts"), theme.SettingsIcon(), sheet(app.SettingsSheet()))
	add(tr("Contacts"), tr("Posts, holders and numbers"), theme.ListIcon(), sheet(app.ContactsSheet()))
	add(tr("Sites and zones"), tr("What the site board lists"), theme.GridIcon(), sheet(app.SitesSheet()))
	add(tr("Team and sync"), tr("Pair stations, carry a file"), theme.ViewRefreshIcon(), func() screen { return newTeam(w) })
	add(tr("Routes"), tr("Printers, fax and mail"), theme.MailSendIcon(), func() screen { return newRoutes(w) })
	add(tr("Forms and procedures"), tr("Edit the packs, add your own"), theme.DocumentCreateIcon(), func() screen { return newPacksScreen(w) })
	add(tr("Blank forms"), tr("The paper binder"), theme.DocumentPrintIcon(), func() screen { return newPaperScreen(w) })
	add(tr("Backup and lock"), tr("Back up, restore, set a passphrase"), theme.StorageIcon(), func() screen { return newKeeping(w) })
	for _, p := range w.station.Procedures() {
		if len(p.Schedule) > 0 {
			add(word(p.Title), tr("Exercises held and missed"), theme.CalendarIcon(), func() screen { return newSchedule(w, p) })
		}
	}
	return view{title: tr("Set-up"), about: "Watchbook " + app.Version, body: []object{kit.Tiles(260, tiles...), w.appearance(), s.readiness()}}
}

func (s *setUp) readiness() object {
	w := s.w
	var rows []object
	groups, order := map[string][]object{}, []string{}
	for _, short := range s.missing {
		if short.Post == "" {
			rows = append(rows, note(kit.Warning, said(short.Text)))
			continue
		}
		if groups[short.Pack] == nil {
			order = append(order, short.Pack)
		}
		groups[short.Pack] = append(groups[short.Pack], w.kit.Button(short.Post, func() {
			w.open(newRowScreen(w, app.ContactsSheet(), "posts", forms.NamedRowID(short.Post), false))
		}).Named(short.Pack+short.Post).Over(capital(said(strings.TrimPrefix(short.Text, short.Post+" has ")))))
	}
	for _, pack := range order {
		rows = append(rows, kit.Strong(word(pack)), kit.Tiles(300, groups[pack]...))
	}
	if len(rows) == 0 {
		rows = []object{note(kit.Good, tr("Everything that the packs ask for is filled in."))}
	}
	return kit.Named("readiness", kit.Card(tr("Readiness"), rows...))
}
