package ui

import (
	"fmt"
	"slices"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"

	"watchbook/app"
	"watchbook/app/ui/internal/kit"
	"watchbook/forms"
	"watchbook/forms/radio"
)

// The statuses in the order of a row's buttons.
var statuses = []string{radio.WideArea, radio.SiteTrunking, radio.Down, radio.StatusUnknown}

// The filters in the order of their buttons.
const (
	allSites = iota
	problemSites
	uncheckedSites
)

// board shows every site, and sets a status with one tap.
type board struct {
	w  *window
	id app.IncidentID
	in *app.Incident

	search *kit.Entry
	list   *kit.List
	filter int
	// zone is empty for all.
	zone string
}

func newBoard(w *window, id app.IncidentID) screen { return &board{w: w, id: id} }

func (s *board) read() (func(), error) {
	in, err := s.w.station.Incident(s.id)
	return func() { s.in = in }, err
}

func (s *board) inZone() radio.Board {
	return s.in.Board.Where(func(site radio.Site) bool { return s.zone == "" || site.Zone == s.zone })
}

func (s *board) draw(now time.Time) view {
	w, c := s.w, cards{s.w, s.in, now}
	if s.list == nil {
		s.list, s.search = w.kit.List(), w.kit.Entry(tr("Search"))
		s.search.OnType = func(string) { s.narrowed() }
	}
	v := w.incidentView(s.in, sitesTab, now)
	v.commands = append(v.commands, command{label: tr("Edit sites and zones"), icon: theme.SettingsIcon(), run: func() { w.open(newRecordScreen(w, app.SitesSheet(), "")) }})
	zone := s.inZone()
	sites := zone.Matching(typed(s.search), s.filter == problemSites).Where(func(site radio.Site) bool {
		return s.filter != uncheckedSites || site.Condition == radio.NotChecked
	})
	v.pinned = []object{kit.Row(110, nil, kit.Keep(s.search), s.zones(), w.kit.Pick([]string{tr("All"), tr("Problems"), tr("Not checked")}, s.filter, func(i int) {
		s.filter = i
		s.narrowed()
	}).Bare())}
	v.body = []object{s.summary(c, zone), s.list.Set(len(sites), func(i int) object { return s.row(sites[i], now) })}
	if len(sites) == 0 {
		v.body = append(v.body, kit.Body(tr("No site matches.")))
	}
	v.enter = func() { w.kit.FocusQuietly(s.search) }
	return v
}

func (s *board) narrowed() {
	page := s.w.here().page
	page.ScrollBy(-page.Offset())
	s.w.redraw()
}

func (s *board) zones() object {
	zones := append([]string{""}, s.in.Board.Zones()...)
	labels := []string{tr("Every zone")}
	for _, zone := range zones[1:] {
		labels = append(labels, tr("Zone %s", zone))
	}
	pick := func(i int) {
		s.zone = zones[i]
		s.w.kit.CloseAll()
		s.narrowed()
	}
	chips := s.w.kit.Pick(labels, slices.Index(zones, s.zone), pick).Bare()
	if len(zones) <= 4 {
		return chips
	}
	return s.w.kit.Button(labels[max(slices.Index(zones, s.zone), 0)], func() { s.w.kit.Ask(tr("Which zone?"), []object{chips}, tr("Cancel")) }).Named("zone").Icon(theme.MenuDropDownIcon())
}

func conditionLook(c radio.Condition) (fyne.Resource, kit.Colour) {
	switch c {
	case radio.Green:
		return kit.TickShape, kit.Good
	case radio.Yellow:
		return kit.TriangleShape, kit.Warning
	case radio.Red:
		return kit.CrossShape, kit.Bad
	case radio.Unknown:
		return kit.DiamondShape, kit.Bad
	default:
		return kit.RingShape, kit.Soft
	}
}

func (s *board) summary(c cards, zone radio.Board) object {
	w := s.w
	var counts, buttons []object
	for _, condition := range []radio.Condition{radio.Red, radio.Unknown, radio.Yellow, radio.Green, radio.NotChecked} {
		shape, colour := conditionLook(condition)
		counts = append(counts, kit.Pair(kit.NewMark(shape, colour), kit.Strong(fmt.Sprintf("%d %s", zone.Count(condition), said(condition.String()))).In(colour)))
	}
	if rest := zone.Count(radio.NotChecked); rest > 0 {
		buttons = append(buttons, w.kit.Button(tr("Mark the other %d as wide area", rest), func() { s.askVouch(rest) }).Named("mark the rest").Primary())
	}
	if offers := s.in.Offers; len(offers) > 0 {
		buttons = append(buttons, w.kit.Button(tr("COMSPOTs owed: %d", len(offers)), func() { c.openComspot(offers[0].Site.Name) }).
			Named("comspots").Icon(kit.TriangleShape).Paint(kit.WarningTint, kit.Warning, kit.Warning))
	}
	buttons = append(buttons,
		w.kit.Button(tr("Site sheet"), func() { c.openForm("site-status") }).Icon(theme.DocumentIcon()),
		w.kit.Button(tr("Reading the monitor"), s.help).Icon(theme.HelpIcon()).Quiet())
	return kit.Named("summary", kit.Card("", kit.Flow(counts...), kit.Flow(buttons...)))
}

func (s *board) help() {
	if definition, err := s.w.station.Form("site-status"); err == nil {
		var lines []string
		for _, section := range definition.Form.Sections {
			lines = append(lines, section.Help)
		}
		s.w.inform(tr("Reading the monitor"), lines...)
	}
}

func (s *board) row(site radio.Site, now time.Time) object {
	w := s.w
	shape, colour := conditionLook(site.Condition)
	about := joined(said(site.State), said(app.Credit(site, now)), site.Comments)
	if s.zone == "" {
		about = joined(about, tr("Zone %s", site.Zone))
	}
	name := w.kit.Button(site.Name, func() { s.openSite(site) }).Named("site "+site.Name).Over(about).Brief(1).Icon(shape).Paint(kit.Paper, kit.Rule, colour)
	if site.Condition == radio.NotChecked {
		name.Paint(kit.Paper, kit.Rule, kit.Ink)
	} else if site.Disputed {
		name.Paint(kit.WarningTint, kit.Warning, colour)
	}
	chips := w.kit.Pick([]string{tr("Wide area"), tr("Site trunking"), tr("Down"), tr("Unknown")}, slices.Index(statuses, site.Status), func(i int) { s.set(site, i) })
	chips.Colours = []kit.Colour{kit.Good, kit.Warning, kit.Bad, kit.Bad}
	return kit.Named(site.Name, kit.Row(200, nil, name, chips.Bare()))
}

// set can be undone to the report before it, with that report's own who and when.
func (s *board) set(site radio.Site, status int) {
	station := s.w.station
	label := []string{tr("Wide area"), tr("Site trunking"), tr("Down"), tr("Unknown")}[status]
	s.w.doAndOffer(site.Name+": "+label, func() error { return station.SetSite(s.id, site.Name, statuses[status]) }, func() error {
		id, row, err := station.SiteSheet(s.id, site.Name)
		if err != nil {
			return err
		}
		r, err := station.Record(id)
		if err != nil {
			return err
		}
		return station.Settle(r, forms.CellKey(radio.SitesTable, row, radio.StatusColumn), forms.Answer{Text: site.Status, By: site.By, At: site.At, Source: site.Source})
	})
}

func (s *board) openSite(site radio.Site) {
	w := s.w
	w.goTo(len(w.stack), func() ([]screen, error) {
		id, row, err := w.station.SiteSheet(s.id, site.Name)
		return []screen{newRowScreen(w, id, radio.SitesTable, row, false)}, err
	})
}

func (s *board) askVouch(rest int) {
	w := s.w
	q := w.question(kit.Body(tr("This changes only sites that nobody has checked. A fault that another station reports will still show.")))
	by := q.field(tr("Who vouches for them"), "", w.status.Person.Name)
	source := q.field(tr("From what source"), "", "")
	usual := []string{tr("Network monitor"), tr("Radio check"), tr("Telephone report")}
	sources := w.kit.Chips(usual, false)
	sources.OnPick = func(picked int) {
		sources.Mark(func(i int) bool { return i == picked })
		source.Put(usual[picked])
	}
	q.add(sources)
	q.ask(tr("Mark the other %d as wide area", rest), answer{label: tr("Mark them"), prepare: func() func() error {
		vouch := app.Vouch{Zone: s.zone, By: typed(by), Source: typed(source)}
		return func() error {
			_, err := w.station.MarkRest(s.id, vouch)
			return err
		}
	}})
}
