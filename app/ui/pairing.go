package ui

import (
	"slices"
	"strings"
	"sync"
	"time"

	"fyne.io/fyne/v2/theme"

	"watchbook/app"
	"watchbook/app/ui/internal/kit"
)

// inviting shows a one-time code for as long as the screen is open.
type inviting struct {
	w          *window
	invite     func() (app.Invitation, error)
	invitation app.Invitation
	// before is the size of the team when the code was made.
	before  int
	members []app.Member
}

func newInviting(w *window) screen {
	return &inviting{w: w, invite: sync.OnceValues(func() (app.Invitation, error) { return w.station.Invite(false) })}
}

func (s *inviting) read() (func(), error) {
	members := s.w.station.Team()
	invitation, err := s.invite()
	return func() {
		if s.invitation, s.members = invitation, members; s.before == 0 {
			s.before = len(members)
		}
	}, err
}

func (s *inviting) leave() { s.w.do(s.w.station.CancelInvitations, nil) }

func (s *inviting) draw(now time.Time) view {
	v := view{title: tr("Invite a station")}
	done := kit.Flow(s.w.kit.Button(tr("Done"), s.w.back).Primary())
	switch {
	case len(s.members) > s.before:
		v.body = []object{kit.Card("", note(kit.Good, tr("%s has joined the team.", s.members[len(s.members)-1].Name)), done)}
	case now.After(s.invitation.Expires):
		v.body = []object{kit.Card("", note(kit.Warning, tr("The code has expired. Go back, and invite again.")))}
	default:
		where := strings.Join(s.invitation.Addresses, "\n")
		if where == "" {
			where = tr("This station is not listening. %s", s.w.status.Sync.Problem)
		}
		v.body = []object{kit.Card("",
			kit.Body(tr("On the other station, open Team and sync, choose Join a team, and type this code.")),
			kit.Tinted(kit.AccentTint, kit.Accent, kit.Title(strings.ReplaceAll(s.invitation.Code, "-", " ")).Fixed()),
			kit.Small(tr("It works once, until %s local, and only while this screen is open. Capitals and spaces do not matter.", s.invitation.Expires.In(now.Location()).Format("15:04"))),
			labelled(tr("This station's address, if it is not found by itself"), kit.Body(where).Fixed()))}
	}
	return v
}

// joining pairs with the station that made a code.
type joining struct {
	w             *window
	code, address *kit.Entry
	name          *kit.Entry
	found         []app.Neighbour
	looking, busy bool
	problem       error
}

func newJoining(w *window) screen { return &joining{w: w} }

func (s *joining) read() (func(), error) { return func() {}, nil }

func (s *joining) look() {
	s.looking = true
	s.w.work.aside(func() func() {
		found, _ := s.w.station.Nearby(s.w.work.ctx) // with no local network, the address is typed
		return func() {
			s.looking, s.found = false, slices.DeleteFunc(found, func(n app.Neighbour) bool { return !n.Inviting })
			if len(s.found) == 1 && s.address.Text == "" && !s.address.Focused() {
				s.address.Put(s.found[0].Address)
			}
			s.w.redraw()
		}
	})
}

func (s *joining) draw(time.Time) view {
	k := s.w.kit
	if s.code == nil {
		s.code, s.address = k.Entry(""), k.Entry(tr("Blank to look on the local network"))
		s.name = k.Entry(tr("e.g. %s", tr("Tower tablet")))
		s.code.OnEnter, s.address.OnEnter, s.name.OnEnter = s.join, s.join, s.join
		s.look()
	}
	var nearby []object
	for _, n := range s.found {
		nearby = append(nearby, k.Button(n.Name, func() { s.address.Put(n.Address) }).Named(n.Address).Over(n.Address).Icon(theme.ComputerIcon()))
	}
	if s.looking {
		nearby = append(nearby, kit.Small(tr("Looking…")))
	} else {
		nearby = append(nearby, k.Button(tr("Look again"), func() {
			s.look()
			s.w.redraw()
		}).Icon(theme.SearchIcon()).Quiet())
	}
	var state object
	if s.busy {
		state = kit.Small(tr("Working…"))
	} else if s.problem != nil {
		state = note(kit.Bad, said(sentence(s.problem.Error())))
	}
	return view{title: tr("Join a team"), body: []object{kit.Card("",
		kit.Body(tr("On a station of the team, open Team and sync and choose Invite a station. All that is on this station will be shared with the team.")),
		labelled(tr("Code"), kit.Keep(s.code)), labelled(tr("A name for this station"), kit.Keep(s.name)), labelled(tr("Address"), kit.Keep(s.address)),
		labelled(tr("Inviting on this network"), kit.Flow(nearby...)), kit.Flow(k.Button(tr("Join"), s.join).Primary()), state)}}
}

func (s *joining) join() {
	if s.busy {
		return
	}
	w, address, code, name := s.w, typed(s.address), typed(s.code), typed(s.name)
	s.busy = true
	w.redraw()
	w.work.aside(func() func() {
		err := w.station.Join(w.work.ctx, address, code)
		if err == nil && name != "" {
			err = w.station.RenameStation(w.station.Self().ID, name)
		}
		return func() {
			if s.busy, s.problem = false, err; err == nil && w.here().screen == screen(s) {
				w.back()
				w.tell(tr("This station has joined the team"), nil)
			}
			w.redraw()
		}
	})
}
