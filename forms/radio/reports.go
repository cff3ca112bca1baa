package radio

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"time"
)

// ComspotWithin is how soon a change at a site must be reported.
const ComspotWithin = 10 * time.Minute

// The types of COMSPOT, as the ids of the form's choices.
const (
	Initial = "initial"
	Update  = "update"
	Final   = "final"
)

// Reported is what an issued report said of one site.
type Reported struct {
	Site, State string
	// Type is a COMSPOT's.
	Type string
}

// Offer is a COMSPOT that the board calls for.
type Offer struct {
	Site Site   `json:"site"`
	Type string `json:"type"`
	// Number counts the site's COMSPOTs from 1, so that two stations name the same one.
	Number int `json:"number"`
}

// Offers lists the COMSPOTs that are owed, given those issued, oldest first.
func (b Board) Offers(issued []Reported) (offers []Offer) {
	last, count := map[string]Reported{}, map[string]int{}
	for _, report := range issued {
		name := strings.ToLower(report.Site)
		last[name] = report
		count[name]++
	}
	for _, site := range b {
		name := strings.ToLower(site.Name)
		offer := Offer{Site: site, Number: count[name] + 1}
		switch open := count[name] > 0 && last[name].Type != Final; {
		case !open && site.Condition.Affected():
			offer.Type = Initial
		case open && site.Condition == Green:
			offer.Type = Final
		case open && last[name].State != site.State:
			offer.Type = Update
		default:
			continue
		}
		offers = append(offers, offer)
	}
	return offers
}

// Affected lists the sites that a SITREP must explain: RED, then those unknown, then YELLOW.
func (b Board) Affected() Board {
	affected := b.Where(func(s Site) bool { return s.Condition.Affected() })
	slices.SortStableFunc(affected, func(x, y Site) int { return cmp.Compare(y.Condition, x.Condition) })
	return affected
}

// Summary gives the counts of each zone, a line each.
func (b Board) Summary() string {
	var lines []string
	for _, zone := range b.Zones() {
		lines = append(lines, fmt.Sprintf("Zone %s, %s.", zone, b.Where(func(s Site) bool { return s.Zone == zone }).Counts()))
	}
	return strings.Join(lines, "\n")
}

// Changes says how the board differs from the affected sites of the previous SITREP.
func (b Board) Changes(previous []Reported) string {
	was := map[string]string{}
	for _, report := range previous {
		was[strings.ToLower(report.Site)] = report.State
	}
	var lines []string
	for _, site := range b {
		before, listed := was[strings.ToLower(site.Name)]
		delete(was, strings.ToLower(site.Name))
		switch {
		case !listed && site.Condition.Affected():
			lines = append(lines, fmt.Sprintf("%s is newly affected (%s).", site.Name, site.State))
		case listed && site.Condition == Green:
			lines = append(lines, fmt.Sprintf("%s is restored (was %s).", site.Name, before))
		case listed && before != site.State:
			lines = append(lines, fmt.Sprintf("%s is now %s (was %s).", site.Name, site.State, before))
		}
	}
	for _, report := range previous {
		if _, gone := was[strings.ToLower(report.Site)]; gone {
			lines = append(lines, fmt.Sprintf("%s is not on the board (was %s).", report.Site, report.State))
		}
	}
	return cmp.Or(strings.Join(lines, "\n"), "No site has changed.")
}
