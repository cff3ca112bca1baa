package app

import (
	"fmt"
	"slices"
	"time"

	"watchbook/forms/procedure"
	"watchbook/forms/radio"
)

// The window and the commands say the same things in the same words, which are here.

// Countdown says how long is left of a deadline, or how long ago it fell due.
func Countdown(d procedure.Deadline, now time.Time) string {
	// Rounding up keeps 0:00 off the screen until the deadline has really come.
	text := "in " + span((d.Due.Sub(now) + time.Second - 1).Truncate(time.Second))
	if d.Passed(now) {
		text = "DUE " + span(now.Sub(d.Due)) + " ago"
	}
	if d.Estimate {
		text += " (estimate)"
	}
	return text
}

func span(d time.Duration) string {
	if d < time.Hour {
		return fmt.Sprintf("%d min %02d s", d/time.Minute, d%time.Minute/time.Second)
	}
	return roughSpan(d)
}

func roughSpan(d time.Duration) string {
	const day = 24 * time.Hour
	switch {
	case d < time.Hour:
		return fmt.Sprintf("%d min", d/time.Minute)
	case d < 2*day:
		return fmt.Sprintf("%d h %02d min", d/time.Hour, d%time.Hour/time.Minute)
	}
	return fmt.Sprintf("%d days", d/day)
}

// Age says how old a report is.
func Age(at, now time.Time) string {
	switch age := now.Sub(at); {
	case age < -2*time.Minute:
		return "timed ahead of this clock"
	case age < time.Minute:
		return "just now"
	default:
		return roughSpan(age) + " ago"
	}
}

// Credit says how old a site's report is, and whose word it is.
func Credit(site radio.Site, now time.Time) string {
	if site.At.IsZero() {
		return ""
	}
	if site.Source != "" {
		site.Source = "from " + site.Source
	}
	return joinKnown(", ", Age(site.At, now), site.By, site.Source)
}

// Count writes a number with its noun, as in "1 change" and "3 changes".
func Count(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return fmt.Sprintf("%d %s", n, noun)
}

// Standing says where a record stands, as in "Issued, revision 2-K7QF".
func (r *Record) Standing() string {
	switch {
	case r.State == Void:
		return "Void"
	case r.Copy != nil && r.Copy.Unverified:
		return "UNVERIFIED, from paper, revision " + r.Latest().Name
	case r.Copy != nil:
		return "From paper, revision " + r.Latest().Name
	case r.State == Issued:
		return "Issued, revision " + r.Current().Name
	case len(r.Revisions) > 0:
		return fmt.Sprintf("Changed since revision %s, not yet issued", r.Latest().Name)
	}
	return "Draft"
}

// RowState says what is known of one post on a list, and who must call it.
func (in *Incident) RowState(list procedure.List, row procedure.Row, now time.Time) string {
	var parts []string
	for _, a := range row.Attempts {
		parts = append(parts, in.Clock(a.At, now)+" "+Describe(a))
	}
	switch {
	case !row.Due && len(parts) == 0:
		parts = append(parts, "No call is recorded")
	case !row.Due:
	case list.ID == procedure.StandDownList:
		parts = append(parts, "Not yet told")
	case row.Caller != "":
		parts = append(parts, in.Contact(row.Caller).Post+" makes this call; not confirmed")
	case row.Retell:
		parts = append(parts, "Not yet told of "+in.Stage.Title)
	case row.Via != "":
		parts = append(parts, "Falls to you, not to "+in.Contact(row.Via).Post)
	case !slices.ContainsFunc(row.Attempts, func(a procedure.Attempt) bool { return a.ID != "" }) && len(parts) > 0:
		parts = append(parts, "Not yet called")
	case len(parts) == 0:
		parts = append(parts, "Not yet alerted")
	}
	return joinKnown("; ", parts...)
}

// SyncState says how this station stands with its team, as in "3 changes waiting; last synced 14:02".
func (s Status) SyncState(now time.Time) string {
	state, last := s.Sync, "never synced"
	if at := state.LastSynced.In(now.Location()); sameDay(at, now) {
		last = "last synced " + at.Format("15:04")
	} else if !at.IsZero() {
		last = "last synced " + at.Format("2 Jan 15:04")
	}
	switch {
	case !state.Paired:
		return "Not paired; on this station only"
	case state.Progress.Total > 0:
		return fmt.Sprintf("Syncing: %d of %d", state.Progress.Done, state.Progress.Total)
	case state.Waiting > 0:
		return Count(state.Waiting, "change") + " waiting; " + last
	case state.Linked > 0:
		return "In sync with " + Count(state.Linked, "station")
	}
	return "No link; " + last
}
