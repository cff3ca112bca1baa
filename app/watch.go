package app

import (
	"errors"
	"fmt"
	"strings"
	"time"

	"watchbook/forms"
)

// HandOver says who has the watch from now on, and notes the change in the log of each open incident.
func (s *Station) HandOver(next Person) error {
	if strings.TrimSpace(next.Name) == "" {
		return errors.New("give the name of the person who takes the watch")
	}
	was := s.Person()
	if err := errors.Join(s.Flush(), s.SetPerson(next)); err != nil || was.Name == "" || was.Name == s.Person().Name {
		return err
	}
	open, err := s.Incidents(false)
	for _, in := range open {
		err = errors.Join(err, s.Note(in.ID, fmt.Sprintf("The watch passed from %s to %s.", was.Name, s.Person().Name), ""))
	}
	return err
}

// OpenSample opens an exercise to learn on: a flight that is two minutes from being overdue.
func (s *Station) OpenSample() (IncidentID, error) {
	first, err := s.OpenIncident(Opening{Procedure: "sar", Title: "Sample: an overdue flight", Exercise: true})
	if err != nil {
		return IncidentID{}, err
	}
	ago := func(minutes time.Duration) string { return s.Now().Add(-minutes * time.Minute).UTC().Format("1504") }
	plan := fmt.Sprintf("(FPL-ZZABC-VG\n-C172/L-SY/C\n-VHHH%s\n-N0105VFR DCT\n-VMMC0045\n-OPR/SAMPLE FLYING CLUB\n-E/0400 P/3 R/VE S/M J/L A/WHITE WITH BLUE STRIPE)", ago(73))
	return first.Incident(), s.Set(first, func(inputs *forms.Inputs) error {
		return errors.Join(inputs.Assign(flightPlanDetail, plan), inputs.Assign("eta_notified", s.Now().Add(-28*time.Minute).UTC().Format(time.RFC3339)))
	})
}
