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

func statusLabels() []string {
	return []string{tr("Wide area"), tr("Site trunking"), tr("Down"), tr("Unknown")}
}

// The filters. Those after the first are in the order of their buttons.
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
	filters := w.kit.Chips([]string{tr("Problems"), tr("Not checked")}, true).Mark(func(i int) bool { return s.filter == i+1 })
	filters.OnPick = func(i int) {
		s.filter = either(s.filter == i+1, allSites, i+1)
		s.narrowed()
	}
	v.pinned = []object{kit.Row(110, nil, kit.Keep(s.search), s.zones(), filters)}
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
	labels := []string{tr("All")}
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
	// It keeps its room while none is owed, so that the first tap does not move the rows under the finger.
	owed := w.kit.Button(tr("COMSPOTs owed: %d", len(s.in.Offers)), func() { c.openForm("comspot") }).Named("comspots").Icon(kit.RingShape)
	if offers := s.in.Offers; len(offers) > 0 {
		owed = w.kit.Button(owed.Label(), func() { c.openComspot(offers[0].Site.Name) }).Named("comspots").Icon(kit.TriangleShape).Paint(kit.WarningTint, kit.Warning, kit.Warning)
	}
	if slices.Contains(s.in.Definition.Forms, "comspot") {
		buttons = append(buttons, owed)
	}
	buttons = append(buttons,
		w.kit.Button(tr("Site sheet"), func() { c.openForm("site-status") }).Icon(theme.DocumentIcon()),
		w.kit.Button(tr("Help"), s.help).Icon(theme.HelpIcon()).Quiet())
	return kit.Named("summary", kit.Card("", kit.Flow(counts...), kit.Flow(buttons...)))
}

func (s *board) help() {
	if definition, err := s.w.station.Form("site-status"); err == nil {
		var lines []string
		for _, section := range definition.Form.Sections {
			lines = append(lines, word(section.Help))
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
	name := w.kit.Button(site.Name, func() { s.openSite(site) }).Named("site "+site.Name).Over(about).Brief(1).Icon(shape).Paint(kit.Clear, kit.Clear, colour)
	fill, edge := kit.Paper, kit.Rule
	if site.Condition == radio.NotChecked {
		name.Paint(kit.Clear, kit.Clear, kit.Ink)
	} else if site.Disputed {
		fill, edge = kit.WarningTint, kit.Warning
	}
	chips := w.kit.Pick(statusLabels(), slices.Index(statuses, site.Status), func(i int) { s.set(site, i) })
	chips.Colours = []kit.Colour{kit.Good, kit.Warning, kit.Bad, kit.Bad}
	return kit.Named(site.Name, kit.Strip(fill, edge, kit.Row(200, nil, name, chips.Bare())))
}

// set can be undone to the report before it, with that report's own who and when.
func (s *board) set(site radio.Site, status int) {
	station := s.w.station
	s.w.doAndOffer(site.Name+": "+statusLabels()[status], func() error { return station.SetSite(s.id, site.Name, statuses[status]) }, func() error {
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
