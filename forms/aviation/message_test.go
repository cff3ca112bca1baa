package aviation_test

import (
	"encoding/json"
	"reflect"
	"strings"
	"testing"
	"time"

	"watchbook/forms/aviation"
	"watchbook/forms/internal/testdatadir"
)

const (
	samplePlan = "(FPL-WBK21-IS\n-A320/M-SDFG/C\n-VHHH2340\n-N0450F330 DCT ALPHA\n-RPLL0150 RPLC\n-DOF/261220 REG/BWBK OPR/SAMPLE AIRWAY RMK/TCAS)"
	sampleALR  = "(ALR-ALERFA/VHHHZQZX/NO CONTACT\n-WBK21/A4521-IS\n-2A320/M-SDFG/C\n-VHHH2352\n-N0450F330 DCT ALPHA\n-RPLL0150\n-REG/BWBK\n" +
		"-E/0310 P/104 R/UVE S/M J/LF D/2 8 C YELLOW A/WHITE RED TAIL N/FLARES C/SAMPLE\n" +
		"-SAMPLE AIR VHHHZQ 0020 132.15 20 NM SOUTH OF ALPHA 0018 RADAR RCC ALERTED NIL)"
)

var sampleNow = time.Date(2026, 12, 21, 1, 0, 0, 0, time.UTC)

func parse(t *testing.T, text string) aviation.Message {
	t.Helper()
	m, err := aviation.ParseMessage(text)
	if err != nil {
		t.Fatalf("%v, in\n%s", err, text)
	}
	return m
}

func TestOutsideMessages(t *testing.T) {
	want := map[string]string{
		"fpl05": "FPL|QFA8|B744|KDFW|0400|YBBN|1519|VHOEG|||||",
		"fpl06": "FPL|RAQ|C172|YBSU|0540|YRED|0021|RAQ|||||",
		"fpl09": "FPL|GEC8145|B77L|EGGL|1040|KJFK|2300|DALFA|GEC|3|0740|WHITE BLUE TAIL|",
		"fpl10": "FPL|N12345|SR22|KSEA|1414|PAEN|0600||||||",
		"alr01": "ALR|FOX236|C141|LGAT|1020|EDDM|0227|A43213|USAF|12|0720|SILVER|GN",
		"alr03": "ALR|TEST01|BE20|VHHH|0815|RPLL|0240|BTEST|TESTAIR|6|0430|WHITE BLUE|2130N11430E",
	}
	for _, section := range strings.Split(testdatadir.Read(t, "ats-messages.txt"), "\n## ")[1:] {
		name, _, _ := strings.Cut(section, "\n")
		_, text, _ := strings.Cut(section, "\n(")
		m := parse(t, "("+text)
		got := strings.Join([]string{m.Type, m.Flight, m.AircraftType, m.Departure, m.DepartureTime, m.Destination, m.Elapsed,
			m.Registration, m.Operator, number(m.Persons), m.Endurance, m.Markings, m.Search.Position}, "|")
		if got != want[name] {
			t.Errorf("%s: got %s, want %s", name, got, want[name])
		}
		delete(want, name)
		composed, _ := aviation.ComposeALR(m, sampleEnvelope)
		if again := parse(t, composed); again.Route != m.Route || again.SurvivalGear() != m.SurvivalGear() || m.Type == "ALR" && !reflect.DeepEqual(again, m) {
			t.Errorf("%s changed on the way through\n%s", name, composed)
		}
	}
	if len(want) > 0 {
		t.Errorf("not found: %v", want)
	}
}

func TestEveryFieldOfAnALR(t *testing.T) {
	want := aviation.Message{
		Type: "ALR", Phase: "ALERFA", Originator: "VHHHZQZX", Nature: "NO CONTACT", Flight: "WBK21", Squawk: "4521", Rules: "I", FlightType: "S",
		Count: 2, AircraftType: "A320", Wake: "M", Equipment: "SDFG/C", Departure: "VHHH", DepartureTime: "2352",
		Speed: "N0450", Level: "F330", Route: "DCT ALPHA", Destination: "RPLL", Elapsed: "0150", Registration: "BWBK", Operator: "SAMPLE AIR",
		Endurance: "0310", Persons: new(104), Radio: "UVE", Survival: "M", Jackets: "LF", Dinghies: "2 8 C YELLOW",
		Markings: "WHITE RED TAIL", Remarks: "FLARES", Pilot: "SAMPLE",
		Search: aviation.Search{Unit: "VHHHZQ", Time: "0020", Frequency: "132.15", Position: "20 NM SOUTH OF ALPHA", PositionTime: "0018", Unsplit: "RADAR RCC ALERTED NIL"},
	}
	for _, text := range []string{
		sampleALR,
		strings.ToLower(sampleALR),
		strings.ReplaceAll(sampleALR, "\n", ""),
		strings.NewReplacer("-", " – ", " ", "\r\r\n").Replace(sampleALR),
		strings.Trim(sampleALR, "()"),
		strings.Replace(sampleALR, "ALR", "ALRA/B002", 1),
		"ZCZC ABC123\nDD VHHHYCYX\n210100 VHHHZQZX\n\x02" + sampleALR + "\x03\nNNNN (passed on by the tower)",
	} {
		if got := parse(t, text); !reflect.DeepEqual(got, want) {
			t.Errorf("%q:\n got %+v\nwant %+v", text, got, want)
		}
	}
}

func TestWhatRealMessagesGetWrong(t *testing.T) {
	for _, c := range []struct{ message, old, new, want string }{
		{samplePlan, "REG/BWBK", "REG/B-WBK", `"registration":"B-WBK"`},
		{samplePlan, "TCAS", "CALL (OPS) AND/OR A/C ON 555-0100", `"value":"CALL (OPS) AND/OR A/C ON 555-0100"`},
		{samplePlan, "TCAS", "TCAS SEL/ RVR/75", `{"key":"SEL","value":""},{"key":"RVR","value":"75"}`},
		{samplePlan, "TCAS", "TCAS E/0310 P/004", `"value":"TCAS"}],"endurance":"0310","persons":4`},
		{samplePlan, "TCAS", "TCAS-P/TBN E/0310 S/ C/X A/RED-WHITE", `"endurance":"0310","markings":"RED-WHITE","pilot":"X"`},
		{samplePlan, "TCAS", "TCAS-A/RED N/A RAFT IN A/C C/S WBK C/X", `"markings":"RED","remarks":"A RAFT IN A/C C/S WBK","pilot":"X"`},
		{samplePlan, "TCAS", "TCAS-P/0", `"persons":0`},
		{sampleALR, "NO CONTACT", "MID-AIR", `"nature":"MID-AIR","flight":"WBK21"`},
		{sampleALR, "BWBK\n-E", "BWBK E", `"registration":"BWBK","operator":"SAMPLE AIR","endurance":"0310"`},
		{sampleALR, "RCC ALERTED", "RCC RE-ALERTED", `"unsplit":"RADAR RCC RE-ALERTED NIL"`},
		{sampleALR, "SAMPLE AIR", "SAMPLE-AIR", `"operator":"SAMPLE-AIR"`},
		{sampleALR, "C/SAMPLE", "C/ONE-TWO", `"pilot":"ONE-TWO"`},
		{"(SPL-WBK21-VHHH2340-RPLL0150-0-E/0310 P/9)", "", "", `"elapsed":"0150","endurance":"0310","persons":9`},
	} {
		got, err := json.Marshal(parse(t, strings.Replace(c.message, c.old, c.new, 1)))
		if err != nil || !strings.Contains(string(got), c.want) {
			t.Errorf("with %q: got %s, %v; want %s", c.new, got, err, c.want)
		}
	}
}

func TestErrorsNameTheField(t *testing.T) {
	for _, c := range [][3]string{
		{"(ALR", "(CHG", "field 3"}, {"(ALR", "", "field 3"}, {"ALERFA", "ALERT", "field 5"}, {"WBK21", "WBK21000", "field 7"}, {"A4521", "A4581", "field 7"},
		{"-IS", "-QS", "field 8"}, {"A320/M", "A320", "field 9"}, {"-SDFG/C", "", "field 10"}, {"2352", "2372", "field 13"},
		{"N0450", "450", "field 15"}, {"RPLL0150", "RPLL", "field 16"}, {"REG/BWBK", "BWBK", "field 18"}, {"REG/BWBK", "DOF/261340", "DOF/"},
		{"E/0310", "E/3H", "field 19 has E/"}, {"P/104", "P/MANY", "field 19 has P/"}, {" 0020 ", " ", "field 20"},
		{"\n-SAMPLE AIR", " SAMPLE AIR", "field 20"}, {"NIL)", "", "closing bracket"}, {"NIL)", "NIL)" + samplePlan, "more than one"},
		{"NIL", strings.Repeat("X", 30000), "too long"},
	} {
		_, err := aviation.ParseMessage(strings.Replace(sampleALR, c[0], c[1], 1))
		wantRefusal(t, c[1], err, c[2])
	}
	for text, mention := range map[string]string{"(FPL-WBK21-IS)": "field 9", "(SPL-WBK21-VHHH2340-RPLL0150)": "field 18"} {
		_, err := aviation.ParseMessage(text)
		wantRefusal(t, text, err, mention)
	}
}

func TestMessageInPlainWords(t *testing.T) {
	const want = "Emergency radio: UHF 243.0, VHF 121.5, ELT; survival kit: maritime; life jackets: lights, fluorescein; " +
		"2 dinghies for 8 people, covered, yellow; remarks: FLARES"
	if got := parse(t, sampleALR).SurvivalGear(); got != want {
		t.Errorf("got %q", got)
	}
	m := parse(t, "(FPL-WBK-VG-ZZZZ/L-V/C-ZZZZ0100-N0090VFR-RPLL0100-DEP/NORTH STRIP TYP/HOMEBUILT)")
	if got := []string{m.Aircraft(), m.From(), m.To(), m.SurvivalGear()}; !reflect.DeepEqual(got, []string{"HOMEBUILT", "NORTH STRIP", "RPLL", ""}) {
		t.Errorf("got %q", got)
	}
}

func TestMessageTimesGetTheirDates(t *testing.T) {
	plan, alert := parse(t, samplePlan), parse(t, sampleALR)
	show := func(at time.Time, ok bool) string {
		if !ok {
			return "none"
		}
		return at.Format("02 1504")
	}
	for _, c := range [][2]string{
		{show(plan.DepartedAt(sampleNow.AddDate(0, 0, 5))), "20 2340"},
		{show(alert.DepartedAt(sampleNow)), "20 2352"},
		{show(aviation.Message{Type: "FPL", DepartureTime: "0130"}.DepartedAt(sampleNow)), "21 0130"},
		{show(alert.LastContactAt(sampleNow)), "21 0020"},
		{show(alert.LastPositionAt(sampleNow)), "21 0018"},
		{show(plan.LastContactAt(sampleNow)), "none"},
	} {
		if c[0] != c[1] {
			t.Errorf("got %s, want %s", c[0], c[1])
		}
	}
	if d, ok := plan.TotalElapsed(); !ok || d != 110*time.Minute {
		t.Errorf("elapsed %v, %t", d, ok)
	}
}

func FuzzParseMessage(f *testing.F) {
	f.Add(samplePlan)
	f.Add(sampleALR)
	f.Fuzz(func(t *testing.T, text string) {
		m, err := aviation.ParseMessage(text)
		if err != nil {
			wantRefusal(t, text, err, ": ")
			return
		}
		if again := sendable(t, m); again.Destination != m.Destination || again.Endurance != m.Endurance {
			t.Errorf("%+v became %+v", m, again)
		}
	})
}
