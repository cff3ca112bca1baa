package app

import (
	"cmp"
	"fmt"
	"strconv"
	"strings"
	"time"

	"watchbook/forms"
	"watchbook/forms/aviation"
)

// flightPlanDetail is where a flight plan is pasted. The aid reads and fills the other details by their ids.
const flightPlanDetail = "flight_plan"

// PastePlan saves a flight plan or an alerting message as it came. One that
// cannot be read is saved all the same, and the error names the part at fault.
func (s *Station) PastePlan(id IncidentID, file []byte) error {
	text, err := forms.DecodeText(file)
	if err == nil {
		err = s.Set(id.sheet(), func(inputs *forms.Inputs) error { return inputs.Assign(flightPlanDetail, text) })
	}
	if err != nil {
		return err
	}
	if _, err := aviation.ParseMessage(text); err != nil {
		return fmt.Errorf("the message is saved as it came, but cannot be read: %w", err)
	}
	return nil
}

// planFacts is what a pasted message tells. Its times are dated from when it was pasted.
func planFacts(pasted forms.Answer) map[string]fact {
	m, err := aviation.ParseMessage(pasted.Text)
	if err != nil {
		return nil
	}
	facts := map[string]fact{}
	for name, text := range map[string]string{
		"flight": m.Flight, "registration": m.Registration, "aircraft_type": m.Aircraft(), "operator": cmp.Or(m.Operator, m.Search.Operator),
		"departure": m.From(), "destination": m.To(), "endurance": m.Endurance, "markings": m.Markings, "survival_gear": m.SurvivalGear(),
		"distress": m.Nature, "position": m.Search.Position, "last_frequency": m.Search.Frequency, "last_unit": m.Search.Unit,
	} {
		if text != "" {
			facts[name] = textFact(text)
		}
	}
	if m.Persons != nil {
		facts["persons"] = textFact(strconv.Itoa(*m.Persons))
	}
	departure := "departed_at"
	if m.Type != "ALR" {
		departure = "off_block_at"
	}
	for name, read := range map[string]func(time.Time) (time.Time, bool){
		departure: m.DepartedAt, "last_contact": m.LastContactAt, "position_time": m.LastPositionAt,
	} {
		if at, ok := read(pasted.At); ok {
			facts[name] = timeFact(at)
		}
	}
	return facts
}

// ALR composes the incident's alerting message in its AFTN envelope, with what
// is missing or past the limits. The details win over the pasted flight plan.
func (in *Incident) ALR(now time.Time) (string, []aviation.Problem, error) {
	if !in.Definition.Uses(forms.FlightPlanAid) {
		return "", nil, fmt.Errorf("the procedure %s has no alerting message", in.Definition.ID)
	}
	d := alrDetails{in: in}
	m, _ := aviation.ParseMessage(in.Sheet.Answers.First(flightPlanDetail).Text) // with no plan, the details alone speak
	m.Phase, m.Originator = "", cmp.Or(in.team.text("aftn_address"), m.Originator)
	if len(in.Declared) > 0 && len(in.Stage.Grounds) > 0 {
		m.Phase = in.Stage.Title
	}
	for id, into := range map[string]*string{
		"flight": &m.Flight, "registration": &m.Registration, "aircraft_type": &m.AircraftType, "operator": &m.Operator,
		"departure": &m.Departure, "destination": &m.Destination, "endurance": &m.Endurance, "markings": &m.Markings, "distress": &m.Nature,
		"position": &m.Search.Position, "position_method": &m.Search.Method, "last_frequency": &m.Search.Frequency, "last_unit": &m.Search.Unit,
		"last_contact": &m.Search.Time, "position_time": &m.Search.PositionTime, "action_taken": &m.Search.Action, "alr_originator": &m.Originator,
	} {
		*into = cmp.Or(d.text(id), *into)
	}
	if gear := d.text("survival_gear"); gear != "" && gear != m.SurvivalGear() {
		m.Radio, m.Survival, m.Jackets, m.Dinghies, m.Remarks = "", "", "", "", gear
	}
	if n, err := strconv.Atoi(d.text("persons")); err == nil {
		m.Persons = &n
	}
	if departed := d.text("departed_at"); departed != "" {
		m.Type, m.DepartureTime = "ALR", departed
	} else if offBlock := d.text("off_block_at"); offBlock != "" {
		m.Type, m.DepartureTime = "FPL", offBlock
	}
	if m.Search.Method != "" || m.Search.Action != "" {
		m.Search.Other, m.Search.Unsplit = m.Search.Unsplit, ""
	}
	addressees := cmp.Or(d.text("alr_addressees"), in.team.text("aftn_addressees"))
	text, problems := aviation.ComposeALR(m, aviation.Envelope{
		Heading: d.text("alr_heading"), Priority: d.text("alr_priority"), Filed: now,
		Addressees: strings.Fields(strings.ReplaceAll(addressees, ",", " ")),
	})
	return text, append(problems, d.problems...), nil
}

// alrDetails words the details for a message.
type alrDetails struct {
	in       *Incident
	problems []aviation.Problem
}

func (d *alrDetails) text(id string) string {
	field, answers := d.in.Sheet.Form.Field(id), d.in.Details[forms.Key(id)]
	if field == nil {
		return ""
	}
	answer := field.Gravest(answers)
	reading := field.Read(answer)
	if len(answers) > 1 {
		d.problems = append(d.problems, aviation.Problem{Text: fmt.Sprintf("%s is in conflict: %s is used", field.Label, reading.Shown)})
	}
	switch {
	case reading.NotKnown:
		return ""
	case !reading.Time.IsZero():
		return reading.Time.UTC().Format("1504")
	case field.Kind == forms.OneChoice, field.Kind == forms.Number:
		return reading.Shown
	}
	return strings.TrimSpace(answer.Text)
}
