package sync

import (
	"bytes"
	"errors"
	"slices"
	"strings"
	"testing"

	"watchbook/store"
	"watchbook/sync/internal/ledger"
	"watchbook/sync/internal/roster"
	"watchbook/sync/internal/wire"
)

var administrator = InviteOptions{Administrator: true}

func (s *station) setAside() (texts string) {
	entries, err := s.SetAside()
	check(s.t, err)
	for _, e := range entries {
		texts += e.Changes[0].Text + ";"
	}
	return texts
}

func TestOnlyAdministratorsChangeTheTeam(t *testing.T) {
	a := newStation(t)
	b := a.recruit(InviteOptions{})
	for _, err := range []error{b.Rename(a.id(), "Mine"), b.Remove(a.id()), b.Appoint(b.id()), b.Reinstate()} {
		want(t, "error", err, ErrNotAdministrator)
	}
	// Nor does it help to write the entries anyway.
	for _, act := range []roster.Act{{Verb: roster.Remove, Station: a.id()}, {Verb: roster.Admit, Station: b.id(), Administrator: true}} {
		check(t, b.enact(b.ledger.Roster(), act))
	}
	b.sync(a)
	if a.member(a).Removed || a.member(b).Administrator {
		t.Fatalf("the team is %+v", a.Team())
	}
	wantError(t, a.Remove(a.id()), "cannot remove itself")
	wantError(t, a.Rename(b.id(), " "), "one line")
	check(t, a.Rename(b.id(), "  Apron\n desk "))
	b.sync(a)
	want(t, "name", b.member(b).Name, "Apron desk")
}

func TestAnAppointedStationCanInvite(t *testing.T) {
	a := newStation(t)
	b := a.recruit(InviteOptions{})
	check(t, a.Appoint(b.id()))
	b.sync(a)
	c := b.recruit(InviteOptions{})
	c.sync(a)
	want(t, "removed", a.member(c).Removed, false)
}

func TestARemovedStationGetsNothingMore(t *testing.T) {
	t.Parallel()
	a := newStation(t)
	lost := a.recruit(InviteOptions{})
	lost.Start()
	eventually(t, "they link", func() bool { return a.Status().Linked == 1 })
	check(t, a.Remove(lost.id()))
	secret := a.set("fire/1", "place", "Apron")
	eventually(t, "it is told", func() bool { return strings.Contains(lost.Status().Problem, "has been removed") })

	_, err := lost.Sync(t.Context(), a.address())
	want(t, "sync is refused", errors.Is(err, wire.Removed), true)
	want(t, "a new code is refused", errors.Is(lost.Join(t.Context(), a.address(), a.code(InviteOptions{})), wire.Removed), true)
	_, err = a.Sync(t.Context(), lost.address())
	wantError(t, err, "has been removed")
	_, err = lost.ReadBundle(t.Context(), bytes.NewReader(a.bundle(BundleOptions{})))
	wantError(t, err, "not written for this station")
	want(t, "it holds the new entry", lost.holds(secret), false)

	late := lost.set("fire/1", "place", "nowhere")
	_, err = a.ReadBundle(t.Context(), bytes.NewReader(lost.bundle(BundleOptions{})))
	wantError(t, err, "has been removed")
	want(t, "its entry was taken", a.holds(late), false)
}

func TestWhatARemovalDoesNotNameIsSetAsideAlikeEverywhere(t *testing.T) {
	a := newStation(t)
	unaware, lost := a.recruit(InviteOptions{}), a.recruit(administrator)
	lost.set("fire/1", "place", "before")
	lost.sync(a)
	check(t, a.Remove(lost.id()))

	lost.skew.Store(-1 << 60) // dating it back is no help
	late := lost.set("fire/1", "place", "after")
	invited := lost.recruit(InviteOptions{})
	invited.set("fire/2", "place", "invited")
	invited.sync(unaware)
	check(t, lost.Remove(a.id()))
	want(t, "before the removal is known", unaware.Stands(late), true)

	want(t, "refused", unaware.sync(a).Refused, 0)
	for _, s := range []*station{a, unaware} {
		want(t, "set aside", s.setAside(), "after;invited;")
		want(t, "value", s.record("fire/1").Text("place"), "before")
		want(t, "the station that it invited is out", s.member(invited).Removed, true)
	}
	_, err := invited.Sync(t.Context(), unaware.address())
	want(t, "that station is refused", errors.Is(err, wire.NotAMember), true)

	check(t, a.Reinstate(late.ID))
	check(t, invited.Join(t.Context(), a.address(), a.code(InviteOptions{})))
	unaware.sync(a)
	for _, s := range []*station{a, unaware, invited} {
		want(t, "set aside after review", s.setAside(), "")
		want(t, "the lost station is still out", s.member(lost).Removed, true)
	}
}

func TestTwoAdministratorsRemoveEachOther(t *testing.T) {
	founder := newStation(t)
	senior, junior := founder.recruit(administrator), founder.recruit(administrator)
	witness := founder.recruit(InviteOptions{})
	senior.sync(founder)
	check(t, errors.Join(junior.Remove(senior.id()), senior.Remove(junior.id())))
	junior.sync(witness)
	senior.sync(founder)
	witness.sync(founder)
	for _, s := range []*station{founder, witness} {
		if s.member(senior).Removed || !s.member(junior).Removed {
			t.Fatalf("the team is %+v", s.Team())
		}
	}
}

// greetByHand has a station say hello with the right team, and returns the other's next message.
func greetByHand(t *testing.T, from, to *station, version int) (*wire.Conn, wire.Message, error) {
	conn, hangUp, err := from.dial(t.Context(), to.address(), wire.Exchange)
	check(t, err)
	t.Cleanup(hangUp)
	m, err := conn.Receive()
	check(t, err)
	m, err = ask(conn, wire.Message{Hello: &wire.Hello{Version: version, Team: m.Hello.Team, Instance: from.instance}})
	return conn, m, err
}

func TestAStrangerCannotTalkItsWayIn(t *testing.T) {
	a, stranger := newStation(t), newStation(t)
	member := a.recruit(InviteOptions{})
	own, err := stranger.ledger.Sign(roster.Act{Verb: roster.Admit, Team: a.id(), Station: stranger.id()})
	check(t, err)
	before := a.st.Last()
	for _, chain := range [][]*store.Entry{nil, {own}, a.ledger.Roster().Chain(member.id())} {
		conn, m, err := greetByHand(t, stranger, a, wire.Version)
		if err != nil || !m.Prove || m.State != nil {
			t.Fatalf("a stranger was told %+v, %v", m, err)
		}
		_, err = ask(conn, wire.Message{Chain: &wire.Chain{Entries: ledger.Bytes(chain)}})
		want(t, "answer", err, error(wire.NotAMember))
	}
	want(t, "entries", a.st.Last(), before)
	_, _, err = greetByHand(t, member, a, wire.Version+1)
	want(t, "answer to a newer version", err, error(wire.OtherVersion))
}

func TestBadEntriesAreRefusedAndLoggedWhileTheRestGoOn(t *testing.T) {
	a, stranger := newStation(t), newStation(t)
	b := a.recruit(InviteOptions{})
	first, last := b.set("fire/1", "place", "Apron"), b.set("fire/2", "place", "Gate")
	foreign := stranger.set("fire/1", "place", "Elsewhere")
	theirs, ours := stranger.id(), b.id()
	bad := [][]byte{
		bytes.Replace(first.Bytes(), []byte("Apron"), []byte("Tower"), 1),
		bytes.Replace(foreign.Bytes(), theirs[:], ours[:], 1),
		foreign.Bytes(),
		slices.Concat(first.Bytes(), make([]byte, store.MaxEntrySize)),
		slices.Concat([]byte{200}, first.Bytes()[1:]),
		{},
	}
	conn, _, err := greetByHand(t, b, a, wire.Version)
	check(t, err)
	before := a.st.Last()
	for _, m := range []wire.Message{
		{State: &wire.State{}}, {Turn: &wire.Turn{}},
		{Batch: &wire.Batch{Entries: append(bad, first.Bytes())}},
		{Batch: &wire.Batch{Entries: [][]byte{make([]byte, wire.MaxFrame)}}},
		{Batch: &wire.Batch{Entries: [][]byte{last.Bytes()}}},
	} {
		check(t, conn.Send(m))
	}
	var receipts []wire.Receipt
	for len(receipts) < 3 {
		m, err := conn.Receive()
		check(t, err)
		receipts = append(receipts, m.Receipts...)
	}
	if !slices.Equal(receipts[0].Refused, []int{0, 1, 2, 3, 4, 5}) || !receipts[1].Unread || receipts[2].Refused != nil {
		t.Errorf("receipts: %+v", receipts)
	}
	want(t, "entries added", a.st.Last()-before, 2)
	want(t, "the sound ones are there", a.holds(first) && a.holds(last), true)
	want(t, "lines logged", a.logged.count("entry refused"), len(bad)+1)
}

func TestAStrangersEntryInAJournalGoesNoFurther(t *testing.T) {
	a := newStation(t)
	b := a.recruit(InviteOptions{})
	foreign := newStation(t).set("fire/1", "place", "Elsewhere")
	check(t, b.st.Commit(store.Batch{Entries: []*store.Entry{foreign}}))
	b.set("fire/1", "place", "Apron")
	want(t, "result", b.sync(a), Result{Sent: 1, Refused: 1})
	want(t, "shared", b.Shared(foreign), false)
	want(t, "waiting", b.Status().Waiting, 0)
}

func TestAChangeThatThePeerRefusedIsNotCalledShared(t *testing.T) {
	a := newStation(t)
	b := a.recruit(InviteOptions{})
	e := b.set("fire/1", "place", "Apron")
	address := pretend(t, a, func(conn *wire.Conn) {
		for m, err := conn.Receive(); err == nil && !m.Bye; m, err = conn.Receive() {
			switch {
			case m.Hello != nil:
				_ = conn.Send(wire.Message{Hello: &wire.Hello{Version: wire.Version, Team: m.Hello.Team}})
				_ = conn.Send(wire.Message{State: &wire.State{}})
			case m.Turn != nil && len(m.Turn.Items) > 0:
				m.Turn.Items[0].Data = make([]byte, 8) // an empty journal
				_ = conn.Send(m)
			case m.Batch != nil:
				refused := []int{len(m.Batch.Entries) - 1}
				_ = conn.Send(wire.Message{Receipts: []wire.Receipt{{Refused: refused}}, Confirm: m.Batch.Through, Batch: &wire.Batch{Through: 1}})
			}
		}
	})
	result, err := b.Sync(t.Context(), address)
	check(t, err)
	if result.Refused == 0 || b.Shared(e) || !strings.Contains(b.Status().Problem, "refused some changes") {
		t.Errorf("%+v, %+v", result, b.Status())
	}
}
