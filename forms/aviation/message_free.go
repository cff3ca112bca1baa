package aviation

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"watchbook/forms/internal/typed"
)

// Fields 18 to 20 hold free text, in which people leave hyphens and slashes
// that the format forbids. They are told apart by content, not by counting.

var (
	field18 = field{number: 18, name: "other information", example: "0 or REG/BTEST DOF/261221"}
	field19 = field{number: 19, name: "supplementary information", example: "E/0430 P/6 R/VE"}
	field20 = field{number: 20, name: "search and rescue information", example: "NIL VHHHZTZX 0842 121.5 CH 0840 RADAR RCC ALERTED NIL"}

	itemOrder = strings.Fields("STS PBN NAV COM DAT SUR DEP DEST DOF REG EET SEL TYP CODE DLE OPR ORGN PER ALTN RALT TALT RIF RMK")
	itemKey   = typed.Pattern(`^([A-Z]{3,4})/(.*)$`)

	supplementKey = typed.Pattern(`^ ?([EPRSJDANC])/(.*)$`)
	runOn         = typed.Pattern(`(?:^| )(?:E/ ?\d{4}|P/ ?(?:\d{1,3}|TBN)|R/[UVE]{1,3})(?: |$)`)
	// These words look like keys of field 19 but are everyday abbreviations.
	abbreviations = []string{"A/C", "N/A", "C/S", "C/O", "S/N", "R/T", "A/P", "A/D"}
)

// codedItems are the items of field 19 that are not free text.
var codedItems = map[string]struct {
	name, example string
	pattern       func() *regexp.Regexp
}{
	"E": {"endurance", "0430", exactly(durationText)},
	"P": {"persons on board", "12", exactly(`\d{1,3}|TBN`)},
	"R": {"emergency radio", "UVE", exactly(`[UVE]{1,3}`)},
	"S": {"survival kit", "PDMJ", exactly(`[PDMJ]{1,4}`)},
	"J": {"life jackets", "LFUV", exactly(`[LFUV]{1,4}`)},
}

// readFreeFields takes the hyphen-separated pieces that follow field 16.
func (m *Message) readFreeFields(pieces []string) error {
	if len(pieces) == 0 {
		return field18.missing()
	}
	var search string
	if m.Type == "ALR" {
		at := searchStart(pieces)
		if at < 0 {
			return field20.missing()
		}
		pieces, search = pieces[:at], strings.Join(pieces[at:], "-")
		if last := len(pieces) - 1; last > 0 && slices.Contains([]string{"", "0", "NIL", notKnown}, strings.TrimSpace(pieces[last])) {
			pieces = pieces[:last]
		}
	}
	at := slices.IndexFunc(pieces, supplementKey().MatchString)
	if at < 0 {
		at = len(pieces)
	}
	other, supplement := strings.Join(pieces[:at], "-"), strings.Join(pieces[at:], "-")
	if start := runOn().FindStringIndex(other); start != nil && supplement == "" {
		other, supplement = other[:start[0]], other[start[0]:]
	}
	if err := m.readItems(strings.Trim(other, " -")); err != nil {
		return err
	}
	if err := m.readSupplement(strings.Trim(supplement, " -")); err != nil {
		return err
	}
	if m.Type == "ALR" {
		return m.readSearch(strings.TrimSpace(search))
	}
	return nil
}

// searchStart finds the piece with which field 20 begins, or gives -1.
func searchStart(pieces []string) int {
	first := max(slices.IndexFunc(pieces, supplementKey().MatchString), 0) + 1
	for i := first; i < len(pieces); i++ {
		if !searchOpening().MatchString(strings.TrimSpace(pieces[i])) {
			continue
		}
		// A hyphen after white space starts a field; one after it that touches
		// a word belongs to the operator's name.
		if i > first && !strings.HasSuffix(pieces[i-1], " ") && strings.HasSuffix(pieces[i-2], " ") {
			return i - 1
		}
		return i
	}
	if first < len(pieces) {
		return len(pieces) - 1
	}
	return -1
}

func (m *Message) readItems(text string) error {
	var items []Item
	for _, word := range strings.Fields(strings.TrimPrefix(text+" ", "0 ")) {
		last := len(items) - 1
		k := itemKey().FindStringSubmatch(word)
		// In a remark or a route, only a key that is in use ends the item.
		inProse := last >= 0 && (items[last].Key == "RMK" || items[last].Key == "RIF")
		switch {
		case k != nil && (!inProse || k[1] == "RVR" || slices.Contains(itemOrder, k[1])):
			items = append(items, Item{k[1], k[2]})
		case last < 0:
			return field18.unread(text)
		default:
			items[last].Value = strings.TrimPrefix(items[last].Value+" "+word, " ")
		}
	}
	for _, item := range items {
		switch item.Key {
		case "REG":
			m.Registration = spaced(m.Registration, item.Value)
		case "OPR":
			m.Operator = spaced(m.Operator, item.Value)
		default:
			m.Items = append(m.Items, item)
		}
	}
	if _, ok := m.dateOfFlight(); !ok && m.Item("DOF") != "" {
		return fmt.Errorf("field 18 has DOF/ as %s: write the date as YYMMDD, like DOF/261221", typed.Quote(m.Item("DOF")))
	}
	return nil
}

func (m *Message) readSupplement(text string) error {
	items := splitSupplement(text)
	for _, key := range []string{"E", "P", "R", "S", "J"} {
		coded, given := codedItems[key], known(items[key])
		items[key] = strings.ReplaceAll(given, " ", "")
		if given != "" && !coded.pattern().MatchString(items[key]) {
			return fmt.Errorf("field %d has %s/ (%s) as %s: write it like %[2]s/%[5]s",
				field19.number, key, coded.name, typed.Quote(given), coded.example)
		}
	}
	if n, err := strconv.Atoi(items["P"]); err == nil {
		m.Persons = &n
	}
	m.Endurance, m.Radio, m.Survival, m.Jackets = items["E"], items["R"], items["S"], items["J"]
	m.Dinghies, m.Markings, m.Remarks, m.Pilot = known(items["D"]), known(items["A"]), known(items["N"]), known(items["C"])
	return nil
}

// splitSupplement takes keys in any order, but each only once.
func splitSupplement(text string) map[string]string {
	items := map[string]string{}
	var key string
	words := strings.Fields(text)
	for i, word := range words {
		if k := supplementKey().FindStringSubmatch(word); k != nil {
			if _, seen := items[k[1]]; !seen && !abbreviated(key, words[i:]) {
				key, word = k[1], k[2]
			}
		}
		items[key] = strings.TrimSpace(items[key] + " " + word)
	}
	return items
}

// abbreviated reports whether the first of words, met in the item under key, is
// an abbreviation like A/C. It is if it would be out of order as a key, or if
// the real key comes later.
func abbreviated(key string, words []string) bool {
	const freeKeys = "ANC"
	if key == "" || !strings.Contains(freeKeys, key) || !slices.Contains(abbreviations, words[0]) {
		return false
	}
	return strings.Index(freeKeys, words[0][:1]) < strings.Index(freeKeys, key) ||
		slices.ContainsFunc(words[1:], func(w string) bool { return strings.HasPrefix(w, words[0][:2]) })
}

const (
	unknownText = `NIL|NOT KNOWN`
	contactText = ` ([A-Z]{8}|[A-Z]{6}|` + unknownText + `) (` + hhmmText + `|` + unknownText + `)`
	// The frequency, the position with its time, and the rest.
	afterContactText = ` (NOT KNOWN|\S+(?: [KM]HZ)?)` +
		` (?:(?:` + unknownText + `)(?: (` + hhmmText + `))?|(.+?) (` + hhmmText + `|` + unknownText + `))(?: (.*))?`
)

var (
	searchOpening = typed.Pattern(`^.+?` + contactText + `(?: |$)`)
	searchPattern = exactly(`(.*?)` + contactText + afterContactText)
)

func (m *Message) readSearch(text string) error {
	// A word of six or eight letters in the operator's name could pass for
	// the unit, so a name already known from OPR/ is taken off first.
	var p []string
	if rest, ok := strings.CutPrefix(text, m.Operator+" "); ok {
		if p = searchPattern().FindStringSubmatch(" " + rest); p != nil {
			p[1] = m.Operator + p[1]
		}
	}
	if p == nil {
		p = searchPattern().FindStringSubmatch(text)
	}
	if p == nil {
		return field20.unread(text)
	}
	m.Search = Search{
		Operator: known(p[1]), Unit: known(p[2]), Time: known(p[3]), Frequency: known(p[4]),
		Position: p[6], PositionTime: known(p[5] + p[7]), Unsplit: p[8],
	}
	if m.Operator = cmp.Or(m.Operator, m.Search.Operator); m.Operator == m.Search.Operator {
		m.Search.Operator = ""
	}
	return nil
}
