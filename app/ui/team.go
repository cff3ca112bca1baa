package ui

import (
	"fmt"
	"io"
	"slices"
	"strings"
	"time"

	"fyne.io/fyne/v2/theme"

	"watchbook/app"
	"watchbook/app/ui/internal/kit"
)

// team shows the stations that share everything, and the ways to reach them.
type team struct {
	w         *window
	members   []app.Member
	self      app.Member
	addresses []app.Address

	// aside is read once, and again after a change to the team: it can take the whole journal.
	aside   []app.AsideWork
	asideOf string
}

func newTeam(w *window) screen { return &team{w: w} }

func (s *team) read() (func(), error) {
	members, self, addresses := s.w.station.Team(), s.w.station.Self(), s.w.station.Addresses()
	return func() { s.members, s.self, s.addresses = members, self, addresses }, nil
}

func (s *team) draw(now time.Time) view {
	w, sync := s.w, s.w.status.Sync
	state := []object{kit.Strong(said(w.status.SyncState(now)))}
	if sync.Problem != "" {
		state = append(state, note(kit.Warning, sync.Problem))
	}
	state = append(state, notes(kit.Warning, sync.Warnings)...)
	var buttons []object
	if s.self.Administrator || !sync.Paired {
		buttons = append(buttons, w.kit.Button(tr("Invite a station"), func() { w.open(newInviting(w)) }).Icon(theme.ContentAddIcon()).Primary())
	}
	if sync.Paired && !s.self.Removed {
		buttons = append(buttons, w.kit.Button(tr("Sync now"), s.syncNow).Icon(theme.ViewRefreshIcon()))
	} else {
		state = append(state, kit.Body(tr("Paired stations share everything, and sync by themselves. Invite on one station, and join on the other.")))
		buttons = append(buttons, w.kit.Button(tr("Join a team"), func() { w.open(newJoining(w)) }).Icon(theme.LoginIcon()))
	}
	v := view{title: tr("Team and sync"), body: []object{kit.Named("state", kit.Card("", append(state, kit.Flow(buttons...))...)), s.review(now), s.stations(now)}}
	if sync.Paired {
		v.body = append(v.body, s.carried(), s.dialled())
	}
	return v
}

func (s *team) syncNow() {
	w := s.w
	var done app.Exchanged
	w.tell(tr("Syncing…"), nil)
	w.slowly(func() (err error) {
		done, err = w.station.Sync(w.work.ctx, "")
		return err
	}, func() { w.tell(tr("Sent %d, received %d, refused %d", done.Sent, done.Received, done.Refused), nil) })
}

func (s *team) stations(now time.Time) object {
	var rows []object
	for _, m := range s.members {
		mark := kit.NewMark(kit.RingShape, kit.Soft)
		if m.Removed {
			mark = kit.NewMark(kit.CrossShape, kit.Bad)
		} else if m.Linked || m.Self {
			mark = kit.NewMark(kit.TickShape, kit.Good)
		}
		role := either(m.Administrator && !m.Removed, tr("Administrator"), "")
		var more object
		if !m.Removed {
			more = s.w.kit.Button("", func() { s.manage(m) }).Named("station " + m.ID.String()).Icon(theme.MoreHorizontalIcon())
		}
		words := kit.Column(0, kit.Strong(m.Name), kit.Small(joined(said(app.MemberState(m, now)), role, strings.TrimPrefix(m.ID.Short(), m.Name))))
		rows = append(rows, kit.Line(), kit.Named(m.ID.String(), kit.Row(0, mark, words, more)))
	}
	return kit.Named("stations", kit.Card(tr("Stations"), rows...))
}

func (s *team) manage(m app.Member) {
	w := s.w
	var buttons []object
	add := func(label string, run func()) {
		buttons = append(buttons, w.kit.Button(label, func() {
			w.kit.CloseAll()
			run()
		}))
	}
	if m.Self || s.self.Administrator {
		add(tr("Rename"), func() {
			q := w.question()
			name := q.field(tr("Name"), "", m.Name)
			q.ask(tr("Rename"), answer{label: tr("Rename"), prepare: func() func() error {
				text := typed(name)
				return func() error { return w.station.RenameStation(m.ID, text) }
			}})
		})
	}
	if !m.Self {
		add(tr("Write a file of what it lacks"), func() { s.writeBundle(m.ID) })
	}
	if s.self.Administrator && !m.Administrator {
		add(tr("Make it an administrator"), func() {
			w.confirm(tr("Make it an administrator"), tr("%s will be able to invite, rename and remove stations. Only removing it undoes that.", m.Name),
				tr("Make it an administrator"), func() error { return w.station.AppointAdministrator(m.ID) }, nil)
		})
	}
	if s.self.Administrator && !m.Self {
		add(tr("Remove it from the team"), func() {
			w.confirm(tr("Remove %s for good?", m.Name), tr("Every station that hears of this will refuse it. Its work that this station holds now stands, and any other is set aside for review."),
				tr("Remove"), func() error { return w.station.RemoveStation(m.ID) }, nil)
		})
	}
	w.kit.Ask(m.Name, []object{kit.Tiles(260, buttons...)}, tr("Close"))
}

func (s *team) review(now time.Time) object {
	w := s.w
	if !slices.ContainsFunc(s.members, func(m app.Member) bool { return m.Removed }) {
		return nil
	}
	if of := fmt.Sprint(len(s.members), w.status.Sync.LastSynced.Truncate(time.Minute)); of != s.asideOf {
		s.asideOf = of
		var aside []app.AsideWork
		w.slowly(func() (err error) {
			aside, err = w.station.SetAside()
			return err
		}, func() { s.aside = aside })
	}
	var rows []object
	for _, work := range s.aside {
		var lines []string
		for _, line := range work.Lines {
			lines = append(lines, joined(app.Age(line.At, now), line.By, line.Text))
		}
		reinstate := w.kit.Button(tr("Let it stand"), func() {
			w.do(func() error { return w.station.Reinstate(work.ID) }, func() { s.asideOf = "" })
		}).Named(work.ID)
		rows = append(rows, kit.Line(), kit.Row(260, nil, kit.Column(0, kit.Strong(joined(work.Station, work.Where)), kit.Body(strings.Join(lines, "\n"))), reinstate))
	}
	if len(rows) == 0 {
		return nil
	}
	help := kit.Small(tr("A removed station did this, and its removal does not list it. It is on no screen or page unless an administrator lets it stand."))
	return kit.Named("review", kit.Card(tr("Set aside for review"), append([]object{help}, rows...)...))
}

func (s *team) carried() object {
	k := s.w.kit
	return kit.Named("carried", kit.Card(tr("With no network: a carried file"),
		kit.Small(tr("Only the team's stations can read it. Reading one twice does no harm.")),
		kit.Flow(k.Button(tr("Write a file"), func() { s.writeBundle(app.StationID{}) }).Icon(theme.UploadIcon()), k.Button(tr("Read a file"), s.readBundle).Icon(theme.DownloadIcon()))))
}

func (s *team) writeBundle(only app.StationID) {
	w := s.w
	w.saveFile(tr("Write a file"), "watchbook-"+w.station.Now().Format("20060102-1504")+app.BundleExtension, func(to io.Writer) error {
		_, err := w.station.WriteBundle(w.work.ctx, to, only)
		return err
	})
}

func (s *team) readBundle() {
	w := s.w
	w.openFile(tr("Read a file"), tr("A file that another station of the team wrote."), func(_ string, from io.Reader) (func(), error) {
		got, err := w.station.ReadBundle(w.work.ctx, from)
		if err != nil && got.Received == 0 && len(got.Missing) == 0 {
			return nil, err
		}
		return func() {
			lines := []string{tr("From %s. New here: %d. Refused: %d.", got.From, got.Received, got.Refused)}
			if err != nil {
				lines = append(lines, sentence(err.Error()))
			}
			w.inform(tr("The file was read"), append(lines, got.Missing...)...)
		}, nil
	})
}

func (s *team) dialled() object {
	w := s.w
	rows := []object{kit.Small(tr("Stations on the same network find each other. Add the address of a hub, or of a station elsewhere."))}
	for _, a := range s.addresses {
		forget := w.kit.Button(tr("Forget"), func() {
			w.doAndOffer(tr("%s is no longer dialled", a.Address), func() error { return w.station.RemoveAddress(a.Address) }, func() error { return w.station.AddAddress(a.Address) })
		}).Named("forget " + a.Address).Quiet()
		rows = append(rows, kit.Line(), kit.Row(0, nil, kit.Column(0, kit.Strong(a.Address), kit.Small(said(app.AddressState(a)))), forget))
	}
	add := w.kit.Button(tr("Add an address"), func() {
		q := w.question()
		address := q.field(tr("Address"), "hub.example.org", "")
		q.ask(tr("Add an address"), answer{label: tr("Add"), prepare: func() func() error {
			text := typed(address)
			return func() error { return w.station.AddAddress(text) }
		}})
	}).Icon(theme.ContentAddIcon())
	return kit.Named("addresses", kit.Card(tr("Addresses"), append(rows, kit.Flow(add))...))
}
