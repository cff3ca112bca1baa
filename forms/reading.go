package forms

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"

	"golang.org/x/text/width"

	"watchbook/forms/aviation"
	"watchbook/forms/value"
)

// NotKnown is an answer that any field accepts.
const NotKnown = "not known"

// OtherChoice is the id that Reading.Chosen holds for free text beside the choices.
const OtherChoice = "other"

// unreadable starts an Answer.Meant that holds the reason why a time could not be read.
const unreadable = "?"

// Reading is what an answer is taken to mean.
type Reading struct {
	// Shown is the text for pages and exports: as typed, if it cannot be read.
	Shown string
	// Back is the read-back to put beside the field, where it adds something.
	Back string
	// Problem says why the text cannot be read, and what to type instead.
	Problem  string
	NotKnown bool
	// Chosen holds the ids of the choices made, and Other the free text beside them.
	Chosen []string
	Other  string
	// Time is set for a time that could be read.
	Time time.Time
}

// Interpret makes an answer of typed text. The location of now is the local zone.
func (f *Field) Interpret(text string, now time.Time) Answer {
	answer := Answer{Text: text}
	if f.Kind != Time || strings.TrimSpace(text) == "" || isNotKnown(text) {
		return answer
	}
	looks := map[string]value.Look{"back": value.Back, "ahead": value.Ahead}[f.Looks]
	at, err := value.ParseTime(text, value.TimeContext{Now: now, Local: now.Location(), UTC: f.Zone == UTCZone, Look: looks})
	if err != nil {
		answer.Meant = unreadable + err.Error()
	} else {
		answer.Meant = at.In(now.Location()).Format(time.RFC3339)
	}
	return answer
}

// Stamp is the answer that a time field's Now button gives.
func (f *Field) Stamp(at time.Time) Answer {
	if layout := map[Kind]string{Date: "2 Jan 2006", Clock: "15:04"}[f.Kind]; layout != "" {
		if f.Zone == UTCZone {
			at = at.UTC()
		}
		return Answer{Text: at.Format(layout)}
	}
	return Answer{Text: f.Zone.Format(at), Meant: at.Format(time.RFC3339)}
}

// Format writes a time so that it says which zone it is in.
func (z Zone) Format(at time.Time) string {
	if z == UTCZone {
		return value.DTG(at)
	}
	return value.Local(at)
}

// Read says what an answer means. It never fails: see Reading.Problem.
func (f *Field) Read(answer Answer) Reading {
	reading := f.read(answer)
	if f.Must != nil && f.Must.selfContained() && reading.usable() && !new(Form).meets(f, answer, nil) {
		reading.Problem = f.broken()
	}
	return reading
}

// usable reports an answer that says something which can be acted on.
func (r Reading) usable() bool { return r.Shown != "" && r.Problem == "" && !r.NotKnown }

func (f *Field) broken() string {
	return cmp.Or(f.Says, "the form does not allow this answer: check it")
}

func (f *Field) read(answer Answer) Reading {
	text := strings.TrimSpace(answer.Text)
	switch {
	case text == "":
		return Reading{}
	case f.Kind == OneChoice:
		return f.readChoices([]string{text})
	case f.Kind == Ticks:
		return f.readChoices(strings.Split(text, "\n"))
	case isNotKnown(text):
		return Reading{Shown: text, NotKnown: true}
	case f.Kind == Time:
		return f.readTime(answer)
	}
	shown, back, err := f.readValue(text)
	if err != nil {
		return Reading{Shown: text, Problem: err.Error()}
	}
	if back == text {
		back = ""
	}
	return Reading{Shown: shown, Back: back}
}

func (f *Field) readValue(text string) (shown, back string, err error) {
	switch f.Kind {
	case Number:
		n, err := value.ParseNumber(text)
		if err == nil && f.Whole && n != math.Trunc(n) {
			err = errors.New("type a whole number, like 12")
		}
		plain := strconv.FormatFloat(n, 'f', -1, 64)
		return plain, plain, err
	case Date:
		date, err := parseDate(text)
		return date.Format("2 Jan 2006"), date.Format("Mon 2 Jan 2006"), err
	case Clock:
		at, err := parseClock(text)
		return fmt.Sprint(at), fmt.Sprint(at), err
	case Duration:
		d, err := value.ParseDuration(text)
		return value.Duration(d), value.Duration(d), err
	case Position:
		p, err := value.ParsePosition(text)
		if errors.Is(err, value.ErrNamedPoint) {
			return text, "A named point: kept as text, and not plotted", nil
		}
		return p.String(), p.String(), err
	case Altitude:
		a, err := value.ParseAltitude(text)
		return a.String(), a.String(), err
	case Telephone:
		numbers, err := value.ParseTelephone(text)
		return text, strings.Join(numbers, " or "), err
	case FlightPlan:
		m, err := aviation.ParseMessage(text)
		return text, fmt.Sprintf("%s for %s, %s, from %s to %s", m.Type, m.Flight, m.Aircraft(), m.From(), m.To()), err
	case BeaconID:
		beacon, err := aviation.DecodeBeacon(text)
		if err != nil {
			return "", "", err
		}
		return text + " (" + beacon.String() + ")", beacon.String(), nil
	case Hours, ClockTimes:
		times, err := value.ParseClockTimes(text)
		if err == nil && f.Kind == Hours && (len(times) != 2 || times[0] >= times[1]) {
			err = errors.New("type the start and the end, such as 0800-1600")
		}
		return text, strings.Trim(fmt.Sprint(times), "[]"), err
	case Dates:
		dates, err := value.ParseDates(text)
		shown := make([]string, len(dates))
		for i, date := range dates {
			shown[i] = date.Format("Mon 2 Jan 2006")
		}
		return text, strings.Join(shown, ", "), err
	case TimeZone:
		if _, err := time.LoadLocation(text); err != nil {
			return "", "", errors.New("type a zone's name with its capitals, such as Asia/Hong_Kong or America/Anchorage")
		}
		return text, "", nil
	default:
		return text, "", nil
	}
}

func parseDate(text string) (time.Time, error) {
	dates, err := value.ParseDates(text)
	if err != nil || len(dates) != 1 {
		return time.Time{}, cmp.Or(err, errors.New("type one date, like 21 Dec 2026"))
	}
	return dates[0], nil
}

func parseClock(text string) (value.ClockTime, error) {
	times, err := value.ParseClockTimes(text)
	if err != nil || len(times) != 1 {
		return 0, cmp.Or(err, errors.New("type one time of day, like 1430"))
	}
	return times[0], nil
}

func (f *Field) readTime(answer Answer) Reading {
	text := strings.TrimSpace(answer.Text)
	if reason, bad := strings.CutPrefix(answer.Meant, unreadable); bad {
		return Reading{Shown: text, Problem: reason}
	}
	at, err := time.Parse(time.RFC3339, answer.Meant)
	if err != nil {
		return Reading{Shown: text, Problem: "type a time, such as 1430"}
	}
	// Parse borrows the machine's zone where the offset matches; keep only the offset.
	_, offset := at.Zone()
	at = at.In(time.FixedZone("", offset))
	shown, other := value.Local(at), value.DTG(at)
	if f.Zone == UTCZone {
		shown, other = other, shown
	}
	back := shown + " = " + other
	if text == shown {
		back = other
	}
	return Reading{Shown: shown, Back: back, Time: at}
}

func (f *Field) readChoices(items []string) Reading {
	var r Reading
	var shown, others []string
	picked := map[string]bool{}
	for _, item := range items {
		item = strings.TrimSpace(item)
		switch choice := f.Choice(item); {
		case item == "":
		case choice != nil:
			picked[choice.ID] = true
		case isNotKnown(item) && len(items) == 1:
			return Reading{Shown: item, NotKnown: true}
		default:
			others = append(others, item)
		}
	}
	for _, choice := range f.Choices {
		if picked[choice.ID] {
			r.Chosen = append(r.Chosen, choice.ID)
			shown = append(shown, choice.Label)
		}
	}
	r.Shown = strings.Join(append(shown, others...), ", ")
	if len(others) == 0 {
		return r
	}
	if f.Other {
		r.Chosen = append(r.Chosen, OtherChoice)
		others = slices.DeleteFunc(others, func(item string) bool { return fold(item) == OtherChoice })
	} else {
		r.Problem = fmt.Sprintf("%q is not a choice: use %s", others[0], f.choiceList())
	}
	r.Other = strings.Join(others, ", ")
	return r
}

// Choice finds a choice by its id or its label, in any letter case, or returns nil.
func (f *Field) Choice(text string) *Choice {
	folded := fold(text)
	for i := range f.Choices {
		if f.Choices[i].ID == text {
			return &f.Choices[i]
		}
	}
	for i := range f.Choices {
		if fold(f.Choices[i].ID) == folded || fold(f.Choices[i].Label) == folded {
			return &f.Choices[i]
		}
	}
	return nil
}

func (f *Field) choiceList() string {
	labels := make([]string, len(f.Choices))
	for i, choice := range f.Choices {
		labels[i] = choice.Label
	}
	return strings.Join(labels, ", ")
}

// Same reports whether two answers say the same, however each was typed.
func (f *Field) Same(a, b Answer) bool {
	if a.Text == b.Text && a.Meant == b.Meant {
		return true
	}
	ra, rb := f.Read(a), f.Read(b)
	switch f.Kind {
	case OneChoice, Ticks:
		return ra.Shown == rb.Shown
	case Time:
		return !ra.Time.IsZero() && ra.Time.Truncate(time.Minute).Equal(rb.Time.Truncate(time.Minute))
	default:
		return false
	}
}

// Gravest picks the disputed answer to act on: the worse choice, the earlier
// time, the shorter duration, and otherwise the first that is not blank.
func (f *Field) Gravest(answers []Answer) Answer {
	var gravest Answer
	var highest int64
	for _, answer := range answers {
		if strings.TrimSpace(answer.Text) == "" {
			continue
		}
		if gravity := f.gravity(answer); gravest.Text == "" || gravity > highest {
			gravest, highest = answer, gravity
		}
	}
	return gravest
}

func (f *Field) gravity(answer Answer) int64 {
	const least = -1 << 62
	switch f.Kind {
	case OneChoice:
		if choice := f.Choice(strings.TrimSpace(answer.Text)); choice != nil {
			return int64(choice.Gravity)
		}
	case Time:
		if at := f.Read(answer).Time; !at.IsZero() {
			return -at.Unix()
		}
	case Duration:
		if d, err := value.ParseDuration(answer.Text); err == nil {
			return -int64(d)
		}
	default:
	}
	return least
}

var separators = strings.NewReplacer("-", " ", "_", " ")

// fold drops what people vary when they name the same thing.
func fold(text string) string {
	return strings.Join(strings.Fields(separators.Replace(strings.ToLower(width.Fold.String(text)))), " ")
}

func isNotKnown(text string) bool {
	const longest = 40
	return len(text) < longest && slices.Contains([]string{NotKnown, "unknown", "nk", "n/k", "?"}, fold(text))
}
