package page

import (
	"cmp"
	"image"
	"strings"
	"time"

	"watchbook/forms"
	"watchbook/forms/internal/layout"
)

// Heading is what every page says about itself.
type Heading struct {
	// Either may be empty, which leaves a labelled line to fill in by pen.
	Organisation, CallBack string
	// As in "BT-7K3M-9QXA" and "2-K7QF". Revision is empty for a draft.
	Reference, Revision string
	// Incident is its title, and may be empty.
	Incident string
	// IssuedAt is zero for a draft.
	IssuedAt time.Time
	IssuedBy string
	// Zone is the local zone. Without one, or for a form kept in UTC, times print as date-time groups.
	Zone *time.Location

	Draft, Amended, Void, Exercise, Incomplete bool
	// Handling is a marking such as "FOR OFFICIAL USE ONLY".
	VoidReason, Handling string
	// Code is the payload of the QR code on each page, or empty for none. Up to
	// 61 characters of the QR alphanumeric set keep it 23 mm square.
	Code string
	// Recipients is the "Fax to" list, printed when not empty.
	Recipients []string
	// Logo, if there is one, is black on white. It takes room that the heading leaves free, and so moves nothing.
	Logo image.Image
}

func (p printer) head() layout.Heading {
	h := p.heading
	revision, issuedAt, issuedBy := h.Revision, "", h.IssuedBy
	if !h.IssuedAt.IsZero() {
		issuedAt = p.time(h.IssuedAt)
	}
	if !p.blank && issuedAt == "" {
		revision, issuedAt, issuedBy = cmp.Or(revision, "none"), "not issued", cmp.Or(issuedBy, "–")
	}
	return layout.Heading{
		Organisation: h.Organisation, Title: p.form.Title, Incident: strings.TrimSpace(h.Incident), CallBack: h.CallBack,
		Stamps: h.stamps(), Code: h.Code,
		Facts: []layout.Fact{
			{Label: "Reference", Value: h.Reference, Share: 4},
			{Label: "Revision", Value: revision, Share: 2.4},
			{Label: "Time of issue", Value: issuedAt, Share: 6.6},
			{Label: "Issued by", Value: issuedBy, Share: 5},
		},
	}
}

// stamps puts first those that most change what the reader should do.
func (h Heading) stamps() []string {
	var stamps []string
	for _, stamp := range []struct {
		text string
		on   bool
	}{
		{"EXERCISE", h.Exercise}, {"VOID", h.Void}, {"DRAFT", h.Draft}, {"AMENDED", h.Amended},
		{"INCOMPLETE", h.Incomplete}, {h.Handling, strings.TrimSpace(h.Handling) != ""},
	} {
		if stamp.on {
			stamps = append(stamps, stamp.text)
		}
	}
	return stamps
}

func (p printer) time(at time.Time) string {
	if p.heading.Zone == nil {
		return forms.UTCZone.Format(at)
	}
	return p.form.Zone.Format(at.In(p.heading.Zone))
}
