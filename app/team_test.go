package app_test

import (
	"bytes"
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"strings"
	"testing"
	"time"

	"watchbook/app"
	"watchbook/sync"
)

func (s *coreStation) stateOf(other *coreStation) string {
	s.t.Helper()
	m, err := s.FindStation(other.Self().ID.String())
	s.must(err)
	return app.MemberState(m, s.Now())
}

func (s *coreStation) read(file []byte) app.BundleRead {
	s.t.Helper()
	read, err := s.ReadBundle(s.t.Context(), bytes.NewReader(file))
	s.must(err)
	return read
}

func TestAnAddressWithNoPortMeansTheWindowsOwn(t *testing.T) {
	coreWant(t, "the port", app.DefaultListen, fmt.Sprint(":", sync.DefaultPort))
}

func TestWindowsSyncByThemselvesAndListenOnlyWithReason(t *testing.T) {
	t.Parallel()
	ann, ben := coreOpen(t, "Ann", coreMorning), coreOpen(t, "Ben", coreMorning)
	ann.StayInTouch("127.0.0.1:0")
	ben.StayInTouch("127.0.0.1:0")
	coreWant(t, "the port of an unpaired station", ann.Status().Sync.Listening, "")
	_, err := ann.Nearby(t.Context())
	coreRefused(t, err, "no local network") // it is kept to loopback
	invitation, err := ann.Invite(false)
	ann.must(err)
	ben.must(ben.Join(t.Context(), invitation.Addresses[0], invitation.Code))

	id := ann.form(ann.open("bomb-threat"), "bomb-threat", "message=Gate 4")
	ctx, arrived := context.WithTimeout(t.Context(), 90*time.Second)
	defer arrived()
	ann.Watch(ctx, func(bool) {
		if ann.record(id).Shared && ann.Status().SyncState(ann.Now()) == "In sync with 1 station" {
			arrived()
		}
	})
	coreWant(t, "the wait", ctx.Err(), context.Canceled)
	coreWant(t, "at the other station", ben.shows(id, "message"), "Gate 4")
}

func TestACarriedFileCountsAsSharedOnlyOnceOneComesBack(t *testing.T) {
	t.Parallel()
	team := coreTeam(t, "Ann", "Ben")
	ann, ben := team[0], team[1]
	ann.must(ann.RenameStation(ann.Self().ID, "Tower"))
	id := ann.form(ann.open("bomb-threat"), "bomb-threat", "message=Gate 4")
	ann.wait(time.Hour)
	file := ann.bundle(ben.Self().ID)
	coreWant(t, "what is known of Ben", ann.stateOf(ben), "Last heard 1 h 00 min ago; may lack 6 changes")
	read := ben.read(file)
	coreWant(t, "read", fmt.Sprintln(read.From, read.Received, ben.read(file).Received, ben.shows(id, "message")), "Tower 6 0 Gate 4\n")
	coreHas(t, "of a bundle from the future", fmt.Sprint(ben.Status().Sync.Warnings), "The clock of Tower is 60 minutes ahead")
	coreWant(t, "shared", ann.record(id).Shared, false)

	ben.wait(time.Hour)
	ann.read(ben.bundle(ann.Self().ID))
	coreWant(t, "shared", ann.record(id).Shared, true)
	coreWant(t, "what is known of Ben", ann.stateOf(ben), "Last heard just now; has all that is here")
}

func TestADamagedBundleNamesTheIncidentsThatItLost(t *testing.T) {
	t.Parallel()
	team := coreTeam(t, "Ann", "Ben")
	ann, ben := team[0], team[1]
	in := ann.open("bomb-threat")
	for range 12 {
		var noise strings.Builder
		for range 4000 {
			noise.WriteString(rand.Text())
		}
		ann.must(ann.Note(in, noise.String(), ""))
	}
	file := ann.bundle(app.StationID{})
	read, err := ben.ReadBundle(t.Context(), bytes.NewReader(file[:len(file)*2/3]))
	coreWant(t, "damaged", errors.Is(err, sync.ErrDamagedBundle), true)
	coreHas(t, "missing", fmt.Sprint(read.Missing), "changes of Bomb threat "+ann.incident(in).Reference)
	ben.read(file)
	coreWant(t, "the log once a whole one is read", coreLog(ben.incident(in)), coreLog(ann.incident(in)))
}

func TestALostTabletsLaterWorkIsSetAsideUntilReviewed(t *testing.T) {
	t.Parallel()
	team := coreTeam(t, "Ann", "Ben", "Cat")
	ann, lost, cat := team[0], team[1], team[2]
	ann.must(ann.RenameStation(lost.Self().ID, "Tablet"))
	id := lost.form(lost.open("bomb-threat"), "bomb-threat", "message=Before")
	lost.meet(ann)
	coreWant(t, "a removal by a plain member", cat.RemoveStation(ann.Self().ID), app.ErrNotAdministrator)
	ann.must(ann.RemoveStation(lost.Self().ID))

	lost.set(id, "message=After")
	later := lost.open("sar", "flight=TEST01")
	lost.meet(cat) // which has not yet heard of the removal
	cat.meet(ann)
	_, err := lost.Sync(t.Context(), cat.listening())
	coreRefused(t, err, "removed")

	var aside []app.AsideWork
	for _, s := range []*coreStation{ann, cat} {
		open, err := s.Incidents(false)
		s.must(err)
		coreWant(t, "what stands", fmt.Sprint(s.shows(id, "message"), len(open)), "Before1")
		mine, err := s.SetAside()
		s.must(err)
		if len(mine) != 2 || aside != nil && (mine[0].ID != aside[0].ID || mine[1].ID != aside[1].ID) {
			t.Fatalf("set aside: %+v, and on the other station %+v", mine, aside)
		}
		aside = mine
	}
	coreWant(t, "for review", aside[0].Station+": "+aside[0].Lines[0].Text, "Tablet: Bomb threat report: Exact words of the threat: After")
	coreHas(t, "for review", fmt.Sprint(aside[1].Lines), "title: Search and rescue", "Flight or registration: TEST01")

	coreWant(t, "a review by a plain member", cat.Reinstate(aside[1].ID), app.ErrNotAdministrator)
	ann.must(ann.Reinstate(aside[1].ID))
	coreRefused(t, ann.Reinstate(aside[1].ID), "look at the list again")
	cat.meet(ann)
	open, err := cat.Incidents(false)
	cat.must(err)
	coreWant(t, "what stands after the review", fmt.Sprint(cat.shows(id, "message"), len(open), cat.incident(later).About()), "Before2TEST01")
	coreHas(t, "the log", coreLog(cat.incident(later)), "Reinstated after review: 2 changes from the removed station Tablet")
}
