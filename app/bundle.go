package app

import (
	"context"
	"errors"
	"fmt"
	"io"
	"time"

	"watchbook/store"
	"watchbook/sync"
)

// BundleExtension is the usual end of a bundle's name.
const BundleExtension = ".wbundle"

// BundleRead is what came of reading a bundle.
type BundleRead struct {
	// From is the name of the station that wrote it, and Written is by that station's clock.
	From    string    `json:"from"`
	Written time.Time `json:"written,omitzero"`
	// Received counts the changes that were new here, and Refused those that were not let in.
	Received int `json:"received"`
	Refused  int `json:"refused"`
	// Missing names what damage took, as in "12 changes of Bomb threat BT-7K2M-Q9XD".
	Missing []string `json:"missing"`
}

// WriteBundle writes a file to carry, which only the team's present stations can
// read, and counts the changes in it. Given a station, it leaves out what that
// one is known to hold; the zero id gives everything. Status shows its progress.
// The changes go on waiting until another station confirms them, by a link or a bundle of its own.
func (s *Station) WriteBundle(ctx context.Context, w io.Writer, only StationID) (int, error) {
	if !s.node.Status().Paired {
		return 0, errors.New("no other station could read a bundle, since this one is not paired: pair them first")
	}
	if err := s.readyToShare(); err != nil {
		return 0, err
	}
	return s.node.WriteBundle(ctx, w, sync.BundleOptions{For: only})
}

// ReadBundle takes in a bundle from a station of the team. Reading one twice, or
// several in any order, does no harm. Of a damaged one the good part is taken,
// so the result holds even with an error. Status shows its progress.
func (s *Station) ReadBundle(ctx context.Context, r io.Reader) (BundleRead, error) {
	report, err := s.node.ReadBundle(ctx, r)
	read := BundleRead{Received: report.Received, Refused: report.Refused, Missing: []string{}}
	if report.Writer != (StationID{}) {
		read.From, read.Written = s.stationName(report.Writer), report.Written.In(s.Now().Location())
	}
	for _, loss := range report.Missing {
		read.Missing = append(read.Missing, fmt.Sprintf("%s of %s", Count(loss.Entries, "change"), s.scopeName(loss.Scope)))
	}
	return read, err
}

func (s *Station) stationName(id StationID) string {
	for _, m := range s.Team() {
		if m.ID == id {
			return m.Name
		}
	}
	return id.Short()
}

func (s *Station) scopeName(scope store.Subject) string {
	if scope == teamScope {
		return "the team's settings, contacts and forms"
	}
	if in, err := s.Incident(IncidentID{scope}); err == nil {
		return in.Title + " " + in.Reference
	}
	return "incident " + reference("", scope)
}
