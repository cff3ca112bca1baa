package ui

import (
	"io"
	"slices"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"

	"watchbook/app"
	"watchbook/app/ui/internal/kit"
	"watchbook/forms/page"
)

// scanScreen reads received faxes, and lists the records that came on paper.
type scanScreen struct {
	w      *window
	copies []*app.Record
	// pile is the files read so far, while a data sheet still lacks a page.
	pile    []func() io.Reader
	scanned *app.Scanned
}

func newScanScreen(w *window) screen { return &scanScreen{w: w} }

func (s *scanScreen) read() (func(), error) {
	copies, err := s.w.station.PaperCopies()
	return func() { s.copies = copies }, err
}

func (s *scanScreen) draw(time.Time) view {
	w := s.w
	v := view{title: tr("Read a fax"), body: []object{kit.Named("start", kit.Card("",
		kit.Body(tr("A data sheet gives back its record, field for field. Any other issued page says whether its revision is still current.")),
		kit.Flow(w.kit.Button(tr("Open a fax or a scan"), s.open).Icon(theme.FolderOpenIcon()).Primary(), w.kit.Button(tr("Check a page's code"), s.askCode)))), s.result()}}
	var lines []object
	for _, r := range s.copies {
		lines = append(lines, s.line(r, r.Copy.Says()))
	}
	if len(lines) > 0 {
		v.body = append(v.body, kit.Named("copies", kit.Card(tr("Records that came on paper"), lines...)))
	}
	return v
}

func (s *scanScreen) line(r *app.Record, says string) object {
	w := s.w
	button := w.kit.Button(joined(r.Title(), r.Reference), func() {
		if r.Copy == nil {
			w.open(newRecordScreen(w, r.ID, ""))
		} else {
			w.open(&copyScreen{sheet: newSheet(w), id: r.ID})
		}
	}).Over(says).Icon(kit.TickShape)
	if r.Copy != nil && r.Copy.Unverified {
		button.Icon(kit.TriangleShape).Paint(kit.WarningTint, kit.Warning, kit.Ink)
	}
	return button
}

func (s *scanScreen) result() object {
	if s.scanned == nil {
		return nil
	}
	var rows []object
	for _, found := range s.scanned.Records {
		rows = append(rows, s.line(found.Record, found.Says))
	}
	for _, code := range s.scanned.Codes {
		rows = append(rows, note(either(code.State == app.CodeCurrent, kit.Good, kit.Warning), code.Says))
	}
	rows = append(append(rows, notes(kit.Bad, s.scanned.Missing)...), notes(kit.Warning, s.scanned.Warnings)...)
	if len(s.scanned.Missing) > 0 {
		rows = append(rows, kit.Small(tr("Open the missing page next, and it is read together with these.")))
	}
	return kit.Named("result", kit.Card(tr("What was found"), rows...))
}

func (s *scanScreen) open() {
	earlier := s.pile
	s.w.openFile(tr("Open a fax or a scan"), tr("TIFF, PNG, JPEG or a scanned PDF. Pages may be in any order, or upside down."), func(_ string, from io.Reader) (func(), error) {
		file, err := held(from, app.MaxScanSize)
		if err != nil {
			return nil, err
		}
		pile := append(slices.Clone(earlier), file)
		files := make([]io.Reader, len(pile))
		for i, again := range pile {
			files[i] = again()
		}
		scanned, err := s.w.station.Scan(files...)
		return func() {
			if s.scanned, s.pile = scanned, pile; len(scanned.Missing) == 0 {
				s.pile = nil
			}
		}, err
	})
}

func (s *scanScreen) askCode() {
	q := s.w.question()
	text := q.field(tr("The text of the small code, from any QR reader"), "WB1:…", "")
	var code app.PageCode
	q.ask(tr("Check a page's code"), answer{label: tr("Check"), then: func() { s.scanned = &app.Scanned{Codes: []app.PageCode{code}} }, prepare: func() func() error {
		text := typed(text)
		return func() (err error) {
			code, err = s.w.station.CheckCode(text)
			return err
		}
	}})
}

// copyScreen is a record that came on paper. It can be read and printed, but not changed.
type copyScreen struct {
	*sheet
	id app.RecordID
}

func (s *copyScreen) read() (func(), error) {
	r, err := s.w.station.Lookup(s.id.String())
	return func() { s.show(r) }, err
}

func (s *copyScreen) draw(time.Time) view {
	w, r := s.w, s.record
	s.locked = true
	pages := document{title: word(r.Title()), name: fileName(r), exercise: r.Exercise, pages: func() (*page.Pages, error) { return w.station.Pages(r, nil, w.station.Paper()) }}
	v := view{title: word(r.Title()), about: joined(r.Reference, said(r.Standing())), exercise: r.Exercise, commands: []command{
		{label: tr("Preview"), key: fyne.KeyP, icon: theme.VisibilityIcon(), rank: inBar, run: func() { w.open(newPagesScreen(w, pages)) }},
	}}
	if r.Copy != nil && r.Copy.Unverified {
		v.body = []object{kit.Named("unverified", kit.Tinted(kit.WarningTint, kit.Warning, note(kit.Warning, r.Copy.Says()), kit.Flow(
			w.kit.Button(tr("Adopt it for the team"), func() { w.withPerson(s.askAdoption) }).Primary(),
			w.kit.Button(tr("Discard"), func() {
				w.confirm(tr("Discard"), tr("It was never part of the journal. Scanning the pages again brings it back."), tr("Discard"), func() error { return w.station.Discard(r) }, w.back)
			}))))}
	} else if r.Copy != nil {
		v.body = []object{kit.Named("known", kit.Tinted(kit.GoodTint, kit.Good, note(kit.Good, r.Copy.Says())))}
	}
	v.body = append(v.body, s.sheet.draw(nil)...)
	return v
}

func (s *copyScreen) askAdoption() {
	w, r := s.w, s.record
	labels, ids := []string{tr("No incident")}, []app.IncidentID{{}}
	for _, g := range w.overview {
		labels, ids = append(labels, joined(incidentName(g.Summary), g.About)), append(ids, g.ID)
	}
	q := w.question(kit.Body(tr("Every station gets it, on your word that it is genuine.")))
	chosen := q.choice(tr("Note it in the log of"), labels, 0)
	q.ask(tr("Adopt it for the team"), answer{label: tr("Adopt"), prepare: func() func() error {
		id := ids[*chosen]
		return func() error { return w.station.Adopt(r, "", id) }
	}})
}
