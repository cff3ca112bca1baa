package app

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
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
	if err == nil && strings.TrimSpace(text) == "" {
		err = errors.New("there is no message in it: paste one that starts (FPL- or (ALR-")
	}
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

// plan is the last message pasted that can be read, so that a bad paste stops no
// clock. A supplementary plan adds to the plan before it. Clearing the field forgets them all.
func (in *Incident) plan() (m aviation.Message, pasted time.Time) {
	var answers []forms.Answer
	for _, v := range in.doc.History(flightPlanDetail) {
		answers = append(answers, in.Sheet.answer(v))
	}
	for _, answer := range append(answers, in.Sheet.Answers.First(flightPlanDetail)) {
		switch next, err := aviation.ParseMessage(answer.Text); {
		case strings.TrimSpace(answer.Text) == "":
			m = aviation.Message{}
		case err != nil:
		case next.Type == "SPL" && next.Flight == m.Flight:
			m.Endurance, m.Persons, m.Markings, m.Pilot = next.Endurance, next.Persons, next.Markings, next.Pilot
			m.Radio, m.Survival, m.Jackets, m.Dinghies, m.Remarks = next.Radio, next.Survival, next.Jackets, next.Dinghies, next.Remarks
			m.Registration, m.Operator = cmp.Or(next.Registration, m.Registration), cmp.Or(next.Operator, m.Operator)
		default:
			m, pasted = next, answer.At
		}
	}
	return m, pasted
}

// planFacts is what a message tells. Its times are dated from when it was pasted.
func planFacts(m aviation.Message, pasted time.Time) map[string]fact {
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
		if at, ok := read(pasted); ok {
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
	m, pasted := in.plan()
	d := alrDetails{in: in, plan: planFacts(m, pasted)}
	if field := in.Sheet.Form.Field(flightPlanDetail); field != nil && field.Read(in.Sheet.Answers.First(flightPlanDetail)).Problem != "" {
		d.problems = append(d.problems, aviation.Problem{Text: "the message pasted last cannot be read, so it is not used"})
	}
	m.Phase, m.Originator = "", in.team.text("aftn_address") // a pasted ALR's are another unit's
	if len(in.Declared) > 0 && len(in.Stage.Grounds) > 0 {
		m.Phase = in.Stage.Title
	}
	for id, into := range map[string]*string{
		"flight": &m.Flight, "registration": &m.Registration, "aircraft_type": &m.AircraftType, "operator": &m.Operator,
		"departure": &m.Departure, "destination": &m.Destination, "endurance": &m.Endurance, "markings": &m.Markings, "distress": &m.Nature,
		"position": &m.Search.Position, "position_method": &m.Search.Method, "last_frequency": &m.Search.Frequency, "last_unit": &m.Search.Unit,
		"last_contact": &m.Search.Time, "position_time": &m.Search.PositionTime, "action_taken": &m.Search.Action,
	} {
		if d.overrides(id) {
			*into = d.text(id)
		}
	}
	m.Originator = cmp.Or(d.text("alr_originator"), m.Originator)
	for id, key := range map[string]string{"aircraft_type": "TYP", "departure": "DEP", "destination": "DEST"} {
		if d.overrides(id) { // the plan's words for a ZZZZ are replaced with it
			m.Items = slices.DeleteFunc(m.Items, func(item aviation.Item) bool { return item.Key == key })
		}
	}
	if d.overrides("operator") {
		m.Search.Operator = ""
	}
	if d.overrides("survival_gear") {
		m.Radio, m.Survival, m.Jackets, m.Dinghies, m.Remarks = "", "", "", "", d.text("survival_gear")
	}
	if d.overrides("persons") {
		text := d.text("persons")
		m.Persons = nil
		if n, err := strconv.Atoi(text); err == nil {
			m.Persons = &n
		} else if text != "" {
			m.Items = append(m.Items, aviation.Item{Key: "RMK", Value: "PERSONS ON BOARD " + text})
		}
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
	slices.SortFunc(d.problems, func(a, b aviation.Problem) int { return cmp.Compare(a.Text, b.Text) })
	return text, append(problems, d.problems...), nil
}

// alrDetails words the details for a message.
type alrDetails struct {
	in       *Incident
	plan     map[string]fact
	problems []aviation.Problem
}

// overrides reports that a person has answered a detail, if only with "not
// known". Otherwise the plan's own codes stand, which its words would spoil.
func (d *alrDetails) overrides(id string) bool {
	answers, planned := d.in.Details[forms.Key(id)], d.plan[id].answers
	return len(answers) > 1 || len(answers) == 1 && (len(planned) == 0 || answers[0].Text != planned[0].Text)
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
