// Package radio holds the computed help for a radio network: the site board,
// and the reports that are drafted from it. It reads the columns of the form
// site-status by their ids.
package radio

import (
	"fmt"
	"slices"
	"strings"
	"time"

	"watchbook/forms"
)

// The site sheet's table, the columns that decide a site's condition, and the status column's choices.
const (
	SitesTable            = "sites"
	StatusColumn          = "status"
	ChannelsDownColumn    = "channels_down"
	ChannelsUnknownColumn = "channels_unknown"

	WideArea      = "wide-area"
	SiteTrunking  = "site-trunking"
	Down          = "down"
	StatusUnknown = "unknown"
)

// Condition is a site's state in a report. The zero value claims nothing.
type Condition int

// The conditions, from the mildest to the gravest after NotChecked.
const (
	NotChecked Condition = iota
	Green
	Yellow
	Unknown
	Red
)

var conditions = map[string]Condition{WideArea: Green, SiteTrunking: Yellow, Down: Red, StatusUnknown: Unknown}

func (c Condition) String() string {
	return [...]string{"NOT CHECKED", "GREEN", "YELLOW", "UNKNOWN", "RED"}[c]
}

// MarshalText gives the condition's word.
func (c Condition) MarshalText() ([]byte, error) { return []byte(c.String()), nil }

// Affected reports whether a site in this condition must be reported.
func (c Condition) Affected() bool { return c > Green }

// Site is one line of the board.
type Site struct {
	Name      string      `json:"site"`
	Zone      string      `json:"zone"`
	Row       forms.RowID `json:"-"`
	Condition Condition   `json:"condition"`
	// Status is the choice's id, and empty if nobody has checked. In a dispute it is the worst.
	Status string `json:"status,omitempty"`
	// State says it all in words: "YELLOW: Wide Area Trunking; channels down: 2, 5".
	State    string `json:"state"`
	Comments string `json:"comments,omitempty"`
	Disputed bool   `json:"disputed,omitempty"`
	// By and At say who reported the status and when; Source what it rests on, if not their own check.
	By     string    `json:"checked_by,omitempty"`
	At     time.Time `json:"checked_at,omitzero"`
	Source string    `json:"source,omitempty"`
}

// Board is every site, in the order of the team's list.
type Board []Site

// Sheet is a filled-in site-status form.
type Sheet struct {
	Form    *forms.Form
	Answers forms.Answers
	// Zone is where its added rows belong.
	Zone string
}

// NewBoard lays the sheets over the team's list of sites. Where several sheets
// speak of one site, the worst word stands.
func NewBoard(zones []forms.SiteZone, sheets []Sheet) Board {
	var board Board
	at := map[forms.RowID]int{}
	for _, zone := range zones {
		for _, name := range zone.Names {
			at[forms.NamedRowID(name)] = len(board)
			board = append(board, Site{Name: name, Zone: zone.Zone, Row: forms.NamedRowID(name), State: NotChecked.String()})
		}
	}
	for _, sheet := range sheets {
		table := sheet.Form.Field(SitesTable)
		if table == nil || table.Column(StatusColumn) == nil {
			continue
		}
		for _, row := range sheet.Form.TableRows(table, sheet.Answers) {
			if !row.Answered {
				continue
			}
			site := ReadSite(table, row)
			i, listed := at[forms.NamedRowID(site.Name)]
			if !listed {
				site.Zone, at[forms.NamedRowID(site.Name)] = sheet.Zone, len(board)
				board = append(board, site)
			} else if site.Condition >= board[i].Condition {
				site.Name, site.Zone = board[i].Name, board[i].Zone
				board[i] = site
			}
		}
	}
	return board
}

// ReadSite reads one row of a sheet's table of sites. It has no Zone.
func ReadSite(table *forms.Field, row forms.Row) Site {
	text := func(column string) string {
		var texts []string
		for _, answer := range row.Cells[column] {
			if t := strings.TrimSpace(answer.Text); t != "" {
				texts = append(texts, t)
			}
		}
		return strings.Join(texts, " / ")
	}
	column := table.Column(StatusColumn)
	site := Site{Name: text(table.Columns[0].ID), Row: row.ID, Comments: text("comments"), Disputed: len(row.Cells[StatusColumn]) > 1}
	words := []string{""}
	for _, answer := range row.Cells[StatusColumn] {
		reading, status := column.Read(answer), StatusUnknown // text that is no status tells us nothing
		if len(reading.Chosen) == 1 && conditions[reading.Chosen[0]] != NotChecked {
			status = reading.Chosen[0]
		}
		if reading.Shown != "" && conditions[status] > site.Condition {
			site.Status, site.Condition, words[0] = status, conditions[status], reading.Shown
			site.By, site.At, site.Source = answer.By, answer.At, answer.Source
		}
	}
	for _, channels := range [][2]string{{ChannelsDownColumn, "channels down: "}, {ChannelsUnknownColumn, "channels unknown: "}} {
		if which := text(channels[0]); !slices.Contains([]string{"", "0", "-", "none", "nil"}, strings.ToLower(which)) {
			words = append(words, channels[1]+which)
			site.Condition = max(site.Condition, Yellow)
		}
	}
	if words[0] == "" {
		words[0] = "status not checked"
	}
	if site.Disputed {
		words = append(words, "reports differ")
	}
	site.State = site.Condition.String()
	if detail := strings.Join(words, "; "); site.Condition != NotChecked && !strings.EqualFold(detail, site.State) {
		site.State += ": " + detail
	}
	if site.Status != "" && !site.Disputed {
		site.credit(table, row)
	}
	return site
}

// credit lets a typed "checked by" or "checked at" stand for a check made earlier or by another.
func (s *Site) credit(table *forms.Field, row forms.Row) {
	for i := range table.Columns {
		column, cell := &table.Columns[i], row.Cells[table.Columns[i].ID]
		if column.Witnesses != StatusColumn || len(cell) != 1 {
			continue
		}
		if column.Kind != forms.Time {
			s.By = cell[0].Text
		} else if at := column.Read(cell[0]).Time; !at.IsZero() {
			s.At = at
		}
	}
}

// Find looks a site up by name, in any letter case.
func (b Board) Find(name string) (Site, bool) {
	id := forms.NamedRowID(name)
	if i := slices.IndexFunc(b, func(s Site) bool { return s.Row == id || strings.EqualFold(s.Name, name) }); i >= 0 {
		return b[i], true
	}
	return Site{}, false
}

// Zones lists the zones in order.
func (b Board) Zones() (zones []string) {
	for _, site := range b {
		if !slices.Contains(zones, site.Zone) {
			zones = append(zones, site.Zone)
		}
	}
	return zones
}

// Where keeps the sites that match.
func (b Board) Where(match func(Site) bool) Board {
	return slices.DeleteFunc(slices.Clone(b), func(s Site) bool { return !match(s) })
}

// Matching keeps the sites whose name or comments have some text and, if asked, only those affected.
func (b Board) Matching(text string, affectedOnly bool) Board {
	text = strings.ToLower(strings.TrimSpace(text))
	return b.Where(func(s Site) bool {
		return (!affectedOnly || s.Condition.Affected()) && strings.Contains(strings.ToLower(s.Name+"\n"+s.Comments), text)
	})
}

// Count is the number of sites in a condition.
func (b Board) Count(c Condition) (n int) {
	for _, site := range b {
		if site.Condition == c {
			n++
		}
	}
	return n
}

// Counts gives every count, with those not checked last: "62 sites: 55 GREEN, 0 YELLOW, ...".
func (b Board) Counts() string {
	return fmt.Sprintf("%d sites: %d GREEN, %d YELLOW, %d RED, %d UNKNOWN, %d not checked",
		len(b), b.Count(Green), b.Count(Yellow), b.Count(Red), b.Count(Unknown), b.Count(NotChecked))
}
