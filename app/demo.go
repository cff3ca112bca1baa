package app

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"watchbook/forms"
	"watchbook/forms/page"
	"watchbook/forms/procedure"
)

// Demo runs a sample exercise on two scratch stations, syncs them over
// loopback, and writes the pages into dir. It returns the files written.
func Demo(ctx context.Context, dir string, progress func(step string)) (files []string, err error) {
	scratch, err := os.MkdirTemp("", "watchbook-demo-")
	if err != nil {
		return nil, err
	}
	defer os.RemoveAll(scratch)
	if err := os.MkdirAll(dir, 0o700); err != nil {
		return nil, err
	}
	d := &demo{dir: dir}
	defer func() {
		for _, s := range d.stations {
			err = errors.Join(err, s.Close())
		}
	}()
	tower, desk := d.station(scratch, "Tower supervisor", "ASU/WMR"), d.station(scratch, "Desk officer", "TFC")
	if d.err != nil {
		return nil, d.err
	}

	progress("With no network, the tower takes a bomb threat and an ELT signal, and the desk checks the radio sites.")
	d.set(tower, SettingsSheet(), "organisation=Example Airport Tower", "call_back=555-0100")
	threat, signal, sites := d.threat(tower), d.signal(tower), d.sites(desk)

	progress("The two stations pair over loopback, and share all that they have.")
	address := d.pair(ctx, tower, desk)

	progress("The desk stands the threat down, and each station prints the other's work.")
	notice := d.standDown(desk, threat.Incident())
	d.do(func() error { _, err := desk.Sync(ctx, address); return err })
	d.issue(tower, sites)
	d.print(desk, threat, signal)
	d.print(tower, notice, sites)
	d.do(func() error {
		in, err := tower.Incident(threat.Incident())
		if err != nil {
			return err
		}
		pages, err := tower.IncidentFile(in, tower.Paper())
		return d.write("incident-file", pages, err)
	})
	return d.files, d.err
}

// demo stops at its first error, so that the script reads as its steps.
type demo struct {
	dir      string
	stations []*Station
	files    []string
	err      error
}

func (d *demo) do(step func() error) {
	if d.err == nil {
		d.err = step()
	}
}

func (d *demo) station(scratch, name, post string) (s *Station) {
	d.do(func() (err error) {
		if s, err = Open(filepath.Join(scratch, name), Options{}); err != nil {
			return err
		}
		d.stations = append(d.stations, s)
		return s.SetPerson(Person{name, post})
	})
	return s
}

func (d *demo) open(s *Station, procedure string) (first RecordID) {
	d.do(func() (err error) {
		first, err = s.OpenIncident(Opening{Procedure: procedure, Exercise: true, WithForm: true})
		return err
	})
	return first
}

func (d *demo) set(s *Station, id RecordID, values ...string) {
	d.do(func() error {
		return s.Set(id, func(inputs *forms.Inputs) (err error) {
			for _, pair := range values {
				name, text, _ := strings.Cut(pair, "=")
				err = errors.Join(err, inputs.Assign(name, text))
			}
			return err
		})
	})
}

func (d *demo) issue(s *Station, id RecordID) {
	d.do(func() error { _, err := s.Issue(id, s.Person().Name, false); return err })
}

func (d *demo) stamp(s *Station, id IncidentID, list string, posts ...string) {
	for _, post := range posts {
		d.do(func() error {
			_, err := s.Stamp(id, Stamp{List: list, Post: post, Outcome: procedure.Reached})
			return err
		})
	}
}

func (d *demo) threat(s *Station) RecordID {
	id := d.open(s, "bomb-threat")
	d.set(s, id,
		"message=There is a bomb on your flight to Manila. It will go off after take-off. This is no joke.",
		"where=In the rear hold", "when=Twenty minutes after take-off", "looks_like=A grey suitcase", "why=Would not say", "who=Hung up",
		"target=aircraft", "target_detail=TEST01, stand 12", "medium=telephone", "caller_line=mobile", "caller_number=555-0142",
		"called_number=555-0100", "phone_location=Supervisor's desk", "ended_at=now", "caller_sex=male", "caller_age=About 40",
		"accent=English, not familiar", "voice=deep, rasping", "speech=slow, distinct", "manner=calm, deliberate", "noise=traffic, a station announcement")
	d.issue(s, id)
	d.stamp(s, id.Incident(), "", "avseco", "c-os")
	d.do(func() error {
		return s.Declare(id.Incident(), Declaration{Stage: "amber", By: "Security duty manager", Why: "A named flight"})
	})
	return id
}

func (d *demo) signal(s *Station) RecordID {
	id := d.open(s, "elt")
	values := []string{"frequency=121.5 MHz", "beacon_site=sea"}
	for row, report := range [][]string{
		{"TEST02", "-40", "2205N11310E", "9000 ft", "-12", "2205N11610E", "9000 ft"},
		{"TEST03", "-35", "1920N11345E", "FL180", "-3", "2350N11345E", "FL180"},
	} {
		for i, column := range []string{"callsign", "first_time", "first_position", "first_altitude", "last_time", "last_position", "last_altitude"} {
			values = append(values, fmt.Sprintf("reports.%d.%s=%s", row+1, column, report[i]))
		}
	}
	d.set(s, id, values...)
	d.issue(s, id)
	return id
}

func (d *demo) sites(s *Station) (sheet RecordID) {
	id := d.open(s, "radio-outage").Incident()
	d.do(func() (err error) {
		sheet, err = s.SharedRecord(id, siteStatusForm, "2")
		return err
	})
	d.set(s, sheet, "purpose=emergency", "sites.Tok.status=down", "sites.Tok.comments=Generator failed", "sites.Paxson.status=site-trunking", "sites.Trims.status=unknown")
	d.do(func() error {
		_, err := s.MarkRest(id, Vouch{Zone: "2", By: s.Person().Name, Source: "the network monitor"})
		return err
	})
	return sheet
}

func (d *demo) pair(ctx context.Context, inviter, joiner *Station) (address string) {
	d.do(func() error {
		at, err := inviter.Serve("127.0.0.1:0")
		if err != nil {
			return err
		}
		address = at.String()
		invitation, err := inviter.Invite(false)
		if err != nil {
			return err
		}
		return joiner.Join(ctx, address, invitation.Code)
	})
	return address
}

func (d *demo) standDown(s *Station, id IncidentID) (notice RecordID) {
	d.do(func() error {
		return s.Declare(id, Declaration{Stage: "stood-down", Why: "The aircraft was searched, and nothing was found"})
	})
	d.stamp(s, id, procedure.StandDownList, "avseco", "c-os")
	d.do(func() (err error) {
		notice, err = s.SharedRecord(id, "stand-down", "")
		return err
	})
	d.set(s, notice, "flight=TEST01", "checked_by.name=Tower supervisor", "checked_by.post=ASU/WMR", "checked_by.time=now")
	d.issue(s, notice)
	return notice
}

func (d *demo) print(s *Station, ids ...RecordID) {
	for _, id := range ids {
		d.do(func() error {
			r, err := s.Record(id)
			if err != nil {
				return err
			}
			pages, err := s.Pages(r, nil, s.Paper())
			return d.write(r.Form.ID, pages, err)
		})
	}
}

func (d *demo) write(name string, pages *page.Pages, err error) error {
	var pdf bytes.Buffer
	if err == nil {
		err = pages.WritePDF(&pdf)
	}
	if err != nil {
		return err
	}
	d.files = append(d.files, filepath.Join(d.dir, name+".pdf"))
	return os.WriteFile(d.files[len(d.files)-1], pdf.Bytes(), 0o600)
}
