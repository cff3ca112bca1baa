package aviation_test

import (
	"reflect"
	"regexp"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"watchbook/forms/aviation"
)

var (
	sampleEnvelope = aviation.Envelope{Heading: "abc123", Addressees: []string{"VHHHYCYX", "rpllycyx"}, Filed: sampleNow, Originator: "VHHHZQZX"}
	sendableLines  = regexp.MustCompile(`^(?:[A-Z0-9?:().,'=/+ -]{1,69}\n)+$`)
)

// sendable composes m, checks the result against the network's rules, and reads it back.
func sendable(t rapid.TB, m aviation.Message) aviation.Message {
	t.Helper()
	text, _ := aviation.ComposeALR(m, sampleEnvelope)
	if !sendableLines.MatchString(text) || strings.Count(text, "ZCZC") != 1 || strings.Count(text, "NNNN") != 1 ||
		strings.Contains(text, "+:+:") || strings.Contains(text, ",,,,") || strings.Count(text, "-") != 11 {
		t.Fatalf("not fit to send:\n%s", text)
	}
	again, err := aviation.ParseMessage(text)
	if err != nil {
		t.Fatalf("%v, in\n%s", err, text)
	}
	return again
}

func TestAPastedPlanBecomesAnALR(t *testing.T) {
	m := parse(t, samplePlan)
	m.Phase, m.Nature, m.Registration = "detresfa", "Engine fire (no. 2)", "B-WBK"
	m.Endurance, m.Persons, m.Markings = "3 h 10 min", new(104), "White & café brown"
	m.Search = aviation.Search{
		Unit: "VHHHZQZX", Time: "0020", Frequency: "132.15", Position: "21°30.0'N 114°30.0'E", PositionTime: "0018",
		Method: "radar", Action: "RCC alerted, 10-20 calls made",
	}
	const want = `ZCZC ABC123
SS VHHHYCYX RPLLYCYX
210100 VHHHZQZX
(ALR-DETRESFA/VHHHZQZX/ENGINE FIRE NO. 2
-WBK21-IS
-A320/M-SDFG/C
-VHHH2340
-N0450F330 DCT ALPHA
-RPLL0150 RPLC
-DOF/261220 REG/BWBK OPR/SAMPLE AIRWAY RMK/TCAS DEP TIME IS EOBT
-E/0310 P/104 A/WHITE AND CAFE BROWN
-SAMPLE AIRWAY VHHHZQZX 0020 132.15 2130N11430E 0018 RADAR RCC
ALERTED, 10 20 CALLS MADE NIL)
NNNN
`
	got, problems := aviation.ComposeALR(m, sampleEnvelope)
	if got != want || len(problems) != 1 || problems[0].Field != 13 {
		t.Errorf("got\n%s%+v", got, problems)
	}
	m.Type = "ALR"
	if got, problems := aviation.ComposeALR(m, sampleEnvelope); problems != nil || strings.Contains(got, "EOBT") {
		t.Errorf("with an actual departure time, got\n%s%+v", got, problems)
	}
}

func TestAnALRWithNoPlanInventsNothing(t *testing.T) {
	m := aviation.Message{Phase: "INCERFA", Flight: "b-wbk", AircraftType: "Cessna 172", Departure: "Shek Kong", Level: "A045"}
	const want = `ZCZC ABC123
DD VHHHYCYX RPLLYCYX
210100 VHHHZQZX
(ALR-INCERFA/VHHHZQZX/NOT KNOWN
-BWBK-NOT KNOWN
-ZZZZ/NOT KNOWN-NOT KNOWN
-ZZZZ NOT KNOWN
-NOT KNOWN
-ZZZZ NOT KNOWN
-DEP/SHEK KONG DEST/NOT KNOWN TYP/CESSNA 172 RMK/CRUISING SPEED AND
LEVEL A045
-N/NOT KNOWN
-NOT KNOWN NOT KNOWN NOT KNOWN NOT KNOWN NOT KNOWN NOT KNOWN NOT
KNOWN NIL)
NNNN
`
	got, problems := aviation.ComposeALR(m, sampleEnvelope)
	if got != want {
		t.Errorf("got\n%s", got)
	}
	for _, field := range []int{5, 8, 9, 10, 13, 15, 16, 19, 20} {
		if !slices.ContainsFunc(problems, func(p aviation.Problem) bool { return p.Field == field && p.Missing }) {
			t.Errorf("nothing is reported missing from field %d: %+v", field, problems)
		}
	}
	if again := sendable(t, m); again.Aircraft() != "CESSNA 172" || again.To() != "" || again.Rules != "" || again.Persons != nil {
		t.Errorf("read back as %+v", again)
	}
}

func TestProblemsWithAnALR(t *testing.T) {
	type (
		message  = aviation.Message
		envelope = aviation.Envelope
	)
	for mention, spoil := range map[string]func(*message, *envelope){
		"limit is 1800":        func(m *message, _ *envelope) { m.Route = strings.Repeat("ALPHA ", 270) },
		"limit is 2100":        func(_ *message, e *envelope) { e.Addressees = slices.Repeat(e.Addressees, 110) },
		"Latin letters":        func(m *message, _ *envelope) { m.Markings = "白色" },
		"does not fit field 7": func(m *message, _ *envelope) { m.Flight = "Rescue 1234" },
		"six letters":          func(m *message, _ *envelope) { m.Search.Unit = "VHHHZQ" },
		"DOF/TODAY":            func(m *message, _ *envelope) { m.Items = []aviation.Item{{Key: "DOF", Value: "today"}} },
		"addressee \"VHHH\"":   func(_ *message, e *envelope) { e.Addressees = []string{"VHHH, VHHHYCYX"} },
		"addressee is not":     func(_ *message, e *envelope) { e.Addressees = nil },
		"priority":             func(_ *message, e *envelope) { e.Priority = "GG" },
		"heading":              func(_ *message, e *envelope) { e.Heading = "1" },
	} {
		m, e := parse(t, sampleALR), sampleEnvelope
		m.Search.Unit = "VHHHZQZX"
		spoil(&m, &e)
		if _, problems := aviation.ComposeALR(m, e); len(problems) != 1 || !strings.Contains(problems[0].Text, mention) {
			t.Errorf("want one problem with %q, got %+v", mention, problems)
		}
	}
}

func TestThePriorityCanBeChanged(t *testing.T) {
	e := sampleEnvelope
	e.Priority = "ff"
	if got, _ := aviation.ComposeALR(parse(t, sampleALR), e); !strings.Contains(got, "\nFF VHHHYCYX") {
		t.Errorf("got\n%s", got)
	}
}

func TestComposedMessagesReadBack(t *testing.T) {
	const words = `[A-M]{1,5}( [A-M]{1,5}){0,25}`
	rapid.Check(t, func(t *rapid.T) {
		like := func(pattern string) string { return rapid.StringMatching(pattern).Draw(t, "field") }
		maybe := func(pattern string) string { return like(`(` + pattern + `)?`) }
		m := aviation.Message{
			Type: "ALR", Phase: like(`INCERFA|ALERFA|DETRESFA`), Originator: like(`[A-M]{8}`), Nature: maybe(words),
			Flight: like(`[A-M0-9]{2,7}`), Squawk: maybe(`[0-7]{4}`), Rules: maybe(`[IVYZ]`), AircraftType: like(`[A-M][0-9]{1,3}`),
			Wake: maybe(`[LMHJ]`), Equipment: maybe(`[A-M]{1,30}/[A-M]{1,9}`), Departure: like(`[A-M]{4}`), DepartureTime: maybe(`1\d[0-5]\d`),
			Speed: like(`N\d{4}|M\d{3}`), Level: like(`F\d{3}|VFR`), Route: maybe(words), Destination: like(`[A-M]{4}`), Elapsed: maybe(`\d\d[0-5]\d`),
			Registration: maybe(`[A-M]{5}`), Operator: maybe(`[A-M]{3,8}( [A-M]{3,8})?`), Items: []aviation.Item{{Key: "RMK", Value: like(words)}},
			Endurance: maybe(`\d\d[0-5]\d`), Persons: rapid.Ptr(rapid.IntRange(0, 999), true).Draw(t, "persons"),
			Radio: maybe(`U?VE?`), Markings: maybe(words), Remarks: maybe(words), Pilot: maybe(words),
			Search: aviation.Search{
				Unit: maybe(`[A-M]{8}`), Time: maybe(`1\d[0-5]\d`), Frequency: maybe(`1\d\d\.\d`),
				Position: maybe(words), PositionTime: maybe(`1\d[0-5]\d`), Unsplit: like(words),
			},
		}
		if again := sendable(t, m); !reflect.DeepEqual(again, m) {
			t.Fatalf("\n got %+v\nwant %+v", again, m)
		}
	})
}

func FuzzComposeALR(f *testing.F) {
	for i, text := range []string{"(a-b) nnnnnnnnn zczc", "E/0100 P/3 DOF/1", "+:+:,,,,,", strings.Repeat("x", 200), "nil", "💣 ß"} {
		f.Add(text, uint32(1<<(i*3)-1))
		f.Add(text, ^uint32(0))
	}
	f.Fuzz(func(t *testing.T, text string, which uint32) {
		m := parse(t, sampleALR)
		m.Items, m.Alternates = make([]aviation.Item, 1), []string{"RPLC"}
		s := &m.Search
		for i, field := range []*string{
			&m.Phase, &m.Nature, &m.Flight, &m.Squawk, &m.Rules, &m.AircraftType, &m.Equipment, &m.Departure, &m.DepartureTime, &m.Speed, &m.Route,
			&m.Elapsed, &m.Alternates[0], &m.Registration, &m.Operator, &m.Items[0].Key, &m.Items[0].Value, &m.Endurance, &m.Radio, &m.Dinghies,
			&m.Markings, &m.Pilot, &s.Operator, &s.Unit, &s.Time, &s.Frequency, &s.Position, &s.PositionTime, &s.Action, &s.Unsplit,
		} {
			if which>>i&1 == 1 {
				*field = text[:min(len(text), 300)]
			}
		}
		if again := sendable(t, m); number(again.Persons) != "104" || again.Destination != "RPLL" {
			t.Errorf("free text leaked into other fields: %+v", again)
		}
	})
}
