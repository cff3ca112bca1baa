package page

import (
	"fmt"
	"os"
	"sync"
	"testing"
	"time"

	"watchbook/forms"
)

var (
	hongKong = time.FixedZone("HKT", 8*3600)
	now      = time.Date(2026, time.March, 14, 14, 32, 0, 0, hongKong)
)

const code = "WB1:BT-7K3M-9QXA:2-K7QF:MFRGGZDFMZTWQ2LKNNWG23TPOBYXE43UOV3H"

func issued() Heading {
	return Heading{
		Organisation: "Harbour Airport Control Tower", CallBack: "555-0100", Reference: "BT-7K3M-9QXA", Revision: "2-K7QF",
		Incident: "Threat to flight XY123", IssuedAt: now, IssuedBy: "Duty supervisor", Zone: hongKong, Code: code,
		Recipients: []string{"Airport Operations Control Centre", "Airport Police", "Apron Control", "Air Traffic Control"},
	}
}

var builtInForms = sync.OnceValues(func() ([]*forms.Form, error) {
	var all []*forms.Form
	for _, name := range []string{"airport", "radio"} {
		pack, err := forms.LoadPack(os.DirFS("../../assets/packs/" + name))
		if err != nil {
			return nil, err
		}
		all = append(all, pack.Forms...)
	}
	return all, nil
})

// sample is a form being filled in.
type sample struct {
	t       testing.TB
	form    *forms.Form
	answers forms.Answers
}

func allForms(t testing.TB) []*forms.Form {
	t.Helper()
	all, err := builtInForms()
	if err != nil {
		t.Fatal(err)
	}
	return all
}

func open(t testing.TB, id string) sample {
	t.Helper()
	for _, form := range allForms(t) {
		if form.ID == id {
			return sample{t, form, forms.Answers{}}
		}
	}
	t.Fatalf("there is no form %s", id)
	return sample{}
}

// with answers keys, given as pairs of key and text.
func (s sample) with(pairs ...string) sample {
	s.t.Helper()
	for i := 0; i < len(pairs); i += 2 {
		delete(s.answers, forms.Key(pairs[i]))
		s.also(pairs[i], pairs[i+1], "Duty technologist")
	}
	return s
}

// also adds an answer, which disputes any that the key has.
func (s sample) also(key, text, by string) sample {
	s.t.Helper()
	field := s.form.FieldAt(forms.Key(key))
	if field == nil {
		s.t.Fatalf("%s has no %s", s.form.ID, key)
	}
	answer := field.Interpret(text, now)
	answer.By, answer.At = by, now.Add(time.Duration(len(s.answers[forms.Key(key)])-9)*time.Minute)
	s.answers[forms.Key(key)] = append(s.answers[forms.Key(key)], answer)
	return s
}

func (s sample) record(h Heading, paper Paper) *Pages {
	s.t.Helper()
	pages, err := Record(s.form, s.answers, h, paper)
	if err != nil {
		s.t.Fatal(err)
	}
	return pages
}

func (s sample) blank(paper Paper) *Pages {
	s.t.Helper()
	pages, err := Blank(s.form, Heading{}, paper)
	if err != nil {
		s.t.Fatal(err)
	}
	return pages
}

func (s sample) signed(field, name string) sample {
	return s.with(field+".name", name, field+".post", "Watch manager", field+".time", "-2")
}

func bombThreat(t testing.TB) sample {
	return open(t, "bomb-threat").signed("completed_by", "Duty supervisor").with(
		"received_at", "1417",
		"message", "There is a bomb on your flight to Manila this afternoon. You have one hour to get everybody off. This is not a joke, and I will not call again.",
		"where", "In the rear cargo hold, inside a suitcase", "when", "At half past three, or when it takes off",
		"looks_like", "Black case with a yellow strap", "why", "They cancelled my contract", "who", "Would not say",
		"kind", "Home made, with a timer", "trigger", "A change of air pressure", "placed_by", "A friend who loads baggage",
		"target", "aircraft", "target_detail", "Flight XY123 at stand 42", "received_by", "Tower assistant", "medium", "telephone",
		"caller_line", "mobile", "caller_number", "555-0142", "called_number", "555-0100", "phone_location", "Supervisor desk, tower cab",
		"ended_at", "1419", "caller_sex", "male", "caller_age", "About 40", "accent", "Local accent, not familiar",
		"voice", "deep\nrasping", "speech", "fast\ndistinct", "manner", "angry\ndeliberate", "noise", "traffic\nvoices\nstation announcements",
		"other_info", "The caller knew the stand number and the departure time. He seemed to be reading from notes.",
		"completed_by.organisation", "Harbour Airport Control Tower", "completed_by.telephone", "555-0100",
		"completed_by.signature", "20,150 60,30 90,160 130,60 170,140 230,90 300,120 380,70 470,110;40,180 520,150",
	)
}

func eltAnalysis(t testing.TB) sample {
	s := open(t, "elt-analysis").signed("completed_by", "Duty supervisor").with("frequency", "121-5")
	for i, remark := range []string{"Strong, then fading", "", "Heard on the second radio only; the crew will listen again on the way back"} {
		row := fmt.Sprintf("reports.r%d.", i)
		s.with(row+"callsign", fmt.Sprint("XYZ12", i), row+"first_time", "0602", row+"first_position", "2218N11355E",
			row+"first_altitude", "FL330", row+"last_time", "0611", row+"last_position", "2140N11502E", row+"last_altitude", "9000ft", row+"remarks", remark)
	}
	return s
}

func standDown(t testing.TB) sample {
	return open(t, "stand-down").signed("completed_by", "Flight services officer").signed("checked_by", "Duty supervisor").with(
		"unit", "Rescue Co-ordination Centre", "incident_kind", "ELT signal", "flight", "XYZ120", "stood_down_at", "1425", "prepared_at", "1428")
}

// siteSheet has all of zone 1 checked but its last site, and five sites in trouble.
func siteSheet(t testing.TB) sample {
	s := open(t, "site-status").signed("completed_by", "Duty technologist").with("zone", "1", "purpose", "emergency")
	rows := s.form.TableRows(s.form.Field("sites"), s.answers)
	for i, row := range rows[:len(rows)-1] {
		key := "sites." + string(row.ID) + "."
		s.with(key+"status", "wide-area", key+"channels", "6")
		if i%12 == 5 {
			s.with(key+"status", "site-trunking", key+"channels_down", "2, 5", key+"comments", "Microwave link lost; on generator")
		}
	}
	return s
}

func filledForms(t testing.TB) []sample {
	return []sample{bombThreat(t), eltAnalysis(t), standDown(t), siteSheet(t)}
}
