package app

import (
	"image"
	"slices"
	"strings"
	gosync "sync"
	"sync/atomic"
	"time"

	"watchbook/forms"
	"watchbook/forms/page"
	"watchbook/forms/procedure"
	"watchbook/forms/value"
	"watchbook/store"
)

// SettingsSheet is the team's settings. Like the other team sheets, it is read and changed as a record.
func SettingsSheet() RecordID { return teamSheet("settings") }

// ContactsSheet is the team's posts, with their holders and numbers.
func ContactsSheet() RecordID { return teamSheet("contacts") }

// SitesSheet is the team's changes to the list of radio sites.
func SitesSheet() RecordID { return teamSheet("sites") }

func teamSheet(name string) RecordID { return RecordID{subject: store.NamedSubject(teamScope, name)} }

// settings is the team's sheets as the app acts on them.
type settings struct {
	sheet *Record
	// Zone is nil where the device's own applies.
	Zone     *time.Location
	Contacts map[forms.RowID]Contact
	Sites    []forms.SiteZone
	// logo is nil where there is none, or it has not arrived.
	logo     image.Image
	logoHash definitionHash
}

func (t settings) text(id forms.Key) string { return strings.TrimSpace(t.sheet.Answers.First(id).Text) }

func (t settings) reading(id forms.Key) forms.Reading {
	return t.sheet.Form.FieldAt(id).Read(t.sheet.Answers.First(id))
}

func (t settings) paper() page.Paper {
	if slices.Contains(t.reading("paper").Chosen, "letter") {
		return page.Letter
	}
	return page.A4
}

// calendar keeps the default for whatever is blank or cannot be read; the sheet flags the latter.
func (t settings) calendar(zone *time.Location) procedure.Calendar {
	c := procedure.DefaultCalendar(zone)
	if shifts, err := value.ParseClockTimes(t.text("shifts")); err == nil {
		c.Shifts = shifts
	}
	if hours, err := value.ParseClockTimes(t.text("business_hours")); err == nil && t.reading("business_hours").Problem == "" && len(hours) == 2 {
		c.Opens, c.Closes = hours[0], hours[1]
	}
	var days []time.Weekday
	for _, name := range t.reading("business_days").Chosen {
		if day, err := value.ParseWeekday(name); err == nil {
			days = append(days, day)
		}
	}
	if len(days) > 0 {
		c.Days = days
	}
	for line := range strings.FieldsFuncSeq(t.text("holidays"), func(r rune) bool { return r == '\n' || r == ',' || r == ';' }) {
		dates, _ := value.ParseDates(line) // one bad date must not cancel the others
		c.Holidays = append(c.Holidays, dates...)
	}
	return c
}

type settingsCache struct {
	current atomic.Pointer[settings]
	// mu guards asOf, and makes refreshes take turns.
	mu   gosync.Mutex
	asOf store.Arrival
}

func (c *settingsCache) get() settings {
	if current := c.current.Load(); current != nil {
		return *current
	}
	return settings{}
}

func (s *Station) refreshSettings() error {
	c := &s.settings
	c.mu.Lock()
	defer c.mu.Unlock()
	last := s.store.Last()
	if c.current.Load() != nil {
		touched, err := s.touchedSince(c.asOf, last)
		if err != nil || touched != nil && !touched[teamScope] {
			c.asOf = last
			return err
		}
	}
	if err := s.refreshLibrary(); err != nil {
		return err
	}
	var sheets [3]*Record
	for i, id := range []RecordID{SettingsSheet(), ContactsSheet(), SitesSheet()} {
		var err error
		if sheets[i], err = s.Record(id); err != nil {
			return err
		}
	}
	fresh := settings{sheet: sheets[0], Contacts: readContacts(sheets[1]), Sites: readSites(sheets[2])}
	if hash := definitionHash(sheets[0].doc.Text(logoKey)); hash != "" {
		if fresh.logo, _ = s.storedLogo(hash); fresh.logo != nil { // a page is never held up for its logo
			fresh.logoHash = hash
		}
	}
	if name := fresh.text("time_zone"); name != "" {
		fresh.Zone, _ = time.LoadLocation(name) // the sheet flags a name that is no zone
	}
	c.current.Store(&fresh)
	c.asOf = last
	return nil
}

// touchedSince gives the scopes with new entries, or nil if there are so many that all may as well be.
func (s *Station) touchedSince(after, last store.Arrival) (map[store.Subject]bool, error) {
	const many = 5000
	if last-after > many {
		return nil, nil
	}
	touched := map[store.Subject]bool{}
	if last == after {
		return touched, nil
	}
	places, err := s.store.Since(after, int(last-after))
	for _, place := range places {
		touched[place.Scope] = true
	}
	return touched, err
}

// readSites applies the team's changes to the packs' list.
func readSites(sheet *Record) (zones []forms.SiteZone) {
	table := sheet.Form.Field("sites")
	packZone := map[forms.RowID]string{}
	for _, named := range table.Rows.Names {
		packZone[forms.NamedRowID(named.Name)] = named.Group
	}
	listed := map[forms.RowID]bool{}
	for _, row := range sheet.Form.TableRows(table, sheet.Answers) {
		cell := func(column string) string {
			return strings.TrimSpace(table.Column(column).Gravest(row.Cells[column]).Text)
		}
		name, zone := cell("site"), cell("zone")
		if zone == "" {
			zone = packZone[row.ID]
		}
		if id := forms.NamedRowID(name); name == "" || zone == "" || cell("retired") != "" || listed[id] {
			continue
		}
		listed[forms.NamedRowID(name)] = true
		i := slices.IndexFunc(zones, func(z forms.SiteZone) bool { return z.Zone == zone })
		if i < 0 {
			i, zones = len(zones), append(zones, forms.SiteZone{Zone: zone})
		}
		zones[i].Names = append(zones[i].Names, name)
	}
	slices.SortStableFunc(zones, func(a, b forms.SiteZone) int {
		if len(a.Zone) != len(b.Zone) && strings.Trim(a.Zone+b.Zone, "0123456789") == "" {
			return len(a.Zone) - len(b.Zone)
		}
		return strings.Compare(a.Zone, b.Zone)
	})
	return zones
}

// Sites lists the team's radio sites by zone.
func (s *Station) Sites() []forms.SiteZone { return s.settings.get().Sites }

// Suggestions lists the answers that the team keeps for a field.
func (s *Station) Suggestions(field *forms.Field) []string {
	return s.settings.get().lines(field.Suggest)
}

func (t settings) lines(id string) (lines []string) {
	for line := range strings.Lines(t.text(forms.Key(id))) {
		if line = strings.TrimSpace(line); line != "" && !slices.Contains(lines, line) {
			lines = append(lines, line)
		}
	}
	return lines
}

// defaultAnswer is what the station can fill in by itself, on behalf of a person.
func (s *Station) defaultAnswer(field *forms.Field, person Person) forms.Answer {
	switch team := s.settings.get(); field.Default {
	case forms.DefaultNow:
		return field.Stamp(s.Now())
	case forms.DefaultPerson:
		return forms.Answer{Text: person.Name}
	case forms.DefaultPost:
		return forms.Answer{Text: person.Post}
	case forms.DefaultOrganisation:
		return forms.Answer{Text: team.text("organisation")}
	case forms.DefaultCallBack:
		return forms.Answer{Text: team.text("call_back")}
	}
	return forms.Answer{}
}

func (s *Station) defaults(form *forms.Form) (changes []store.Change) {
	for _, field := range form.Fields() {
		if answer := s.defaultAnswer(field, s.Person()); field.Kind != forms.SignOff && answer.Text != "" {
			changes = append(changes, changeOf(forms.Key(field.ID), answer))
		}
	}
	return changes
}
