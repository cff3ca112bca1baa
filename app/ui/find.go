package ui

import (
	"context"
	"io"
	"slices"
	"time"

	"fyne.io/fyne/v2/theme"

	"watchbook/app"
	"watchbook/app/ui/internal/kit"
)

// findScreen searches every incident, open or closed, and exports what it finds.
type findScreen struct {
	w               *window
	words, from, to *kit.Entry
	procedure       string
	state           string
	filtering       bool
	limit           int

	// cancel ends the search under way, whose answer is no longer wanted.
	cancel  context.CancelFunc
	found   *app.Found
	problem error
}

const findStep = 30

func newFindScreen(w *window) screen { return &findScreen{w: w, limit: findStep, cancel: func() {}} }

func (s *findScreen) read() (func(), error) { return func() {}, nil }

func (s *findScreen) leave() { s.cancel() }

func (s *findScreen) query() app.Query {
	return app.Query{Words: typed(s.words), From: typed(s.from), To: typed(s.to), Procedure: s.procedure, State: s.state, Limit: s.limit}
}

func (s *findScreen) search() {
	s.cancel()
	ctx, cancel := context.WithCancel(s.w.work.ctx)
	s.cancel = cancel
	q := s.query()
	s.w.work.aside(func() func() {
		found, err := s.w.station.Find(ctx, q)
		return func() {
			if ctx.Err() == nil {
				s.found, s.problem = &found, err
				s.w.redraw()
			}
		}
	})
}

func (s *findScreen) draw(now time.Time) view {
	w := s.w
	if s.words == nil {
		s.words, s.from, s.to = w.kit.Entry(tr("Words, a flight, a name or a reference")), w.kit.Entry(tr("e.g. %s", "2026-01-31")), w.kit.Entry("")
		for _, field := range []*kit.Entry{s.words, s.from, s.to} {
			field.OnType = func(string) { s.search() }
		}
		s.search()
	}
	filters := w.kit.Button(tr("Date, kind, state"), func() {
		s.filtering = !s.filtering
		w.redraw()
	}).Icon(theme.MenuDropDownIcon())
	if q := s.query(); q.From+q.To+q.Procedure+q.State != "" {
		filters.Paint(kit.AccentTint, kit.Accent, kit.Ink)
	}
	v := view{
		title: tr("Find an incident"), pinned: []object{kit.Row(160, nil, kit.Keep(s.words), filters)}, enter: func() { w.kit.Take(s.words) },
		commands: []command{{label: tr("Export"), icon: theme.UploadIcon(), rank: inBar, run: s.export}},
	}
	if s.filtering {
		v.body = []object{s.filters()}
	}
	v.body = append(v.body, s.results(now)...)
	return v
}

func (s *findScreen) filters() object {
	pick := func(label string, into *string, ids, labels []string) object {
		ids, labels = append([]string{""}, ids...), append([]string{tr("Any")}, labels...)
		return labelled(label, s.w.kit.Pick(labels, slices.Index(ids, *into), func(i int) {
			*into = ids[i]
			s.search()
		}).Bare())
	}
	var kinds, titles, states []string
	for _, p := range s.w.station.Procedures() {
		kinds, titles = append(kinds, p.ID), append(titles, word(p.Title))
	}
	for _, state := range app.QueryStates() {
		states = append(states, said(state))
	}
	return kit.Named("filters", kit.Card("", kit.Grid([]int{4}, labelled(tr("Opened from"), kit.Keep(s.from)), labelled(tr("Up to"), kit.Keep(s.to))),
		pick(tr("Kind"), &s.procedure, kinds, titles), pick(tr("State"), &s.state, app.QueryStates(), states)))
}

func (s *findScreen) results(now time.Time) (rows []object) {
	w := s.w
	switch {
	case s.problem != nil:
		return []object{note(kit.Warning, sentence(s.problem.Error()))}
	case s.found == nil:
		return []object{kit.Small(tr("Looking…"))}
	case len(s.found.Hits) == 0:
		rows = append(rows, kit.Body(tr("No incident on this station matches.")))
	}
	for _, hit := range s.found.Hits {
		about := joined(hit.Reference, tr("%s local", hit.Opened.In(now.Location()).Format(tr("Mon 2 Jan 2006 15:04"))), either(hit.Closed.IsZero(), said("open"), said("closed")))
		for _, match := range hit.Matches {
			about += "\n" + match.Where + ": " + match.Excerpt
		}
		rows = append(rows, w.kit.Button(incidentName(hit.Summary), func() { s.show(hit) }).Named(hit.ID.String()).Over(about).Brief(6).Tall())
	}
	if s.found.Unreadable > 0 {
		rows = append(rows, note(kit.Warning, tr("Incidents that could not be searched in full: %d. Sync again.", s.found.Unreadable)))
	}
	if s.found.More {
		rows = append(rows, kit.Flow(w.kit.Button(tr("Show older"), func() {
			s.limit += findStep
			s.search()
		})))
	}
	return rows
}

func (s *findScreen) show(hit app.Hit) {
	w := s.w
	screens := []screen{newIncidentScreen(w, hit.ID)}
	if len(hit.Matches) > 0 && hit.Matches[0].Key != "" {
		screens = append(screens, newRecordScreen(w, hit.Matches[0].Record, hit.Matches[0].Key))
	}
	w.goTo(len(w.stack), func() ([]screen, error) { return screens, nil })
}

func (s *findScreen) export() {
	w, query := s.w, s.query()
	var buttons []object
	for _, format := range []app.ExportFormat{app.XLSX, app.CSV, app.JSON} {
		buttons = append(buttons, w.kit.Button(string(format), func() {
			w.kit.CloseAll()
			w.saveFile(tr("Export"), "watchbook-"+w.station.Now().Format("20060102")+"."+string(format), func(to io.Writer) error {
				done, err := w.station.Export(w.work.ctx, to, query, format)
				if err == nil && done.Unreadable > 0 {
					w.work.onThread(func() {
						w.message = tr("Incidents that could not be exported in full: %d. Sync again.", done.Unreadable)
					})
				}
				return err
			})
		}))
	}
	w.kit.Ask(tr("Export"), []object{kit.Body(tr("Every incident that this search finds, with its records. The file is not encrypted."))}, tr("Cancel"), buttons...)
}
