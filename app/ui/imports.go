package ui

import (
	"fmt"
	"io"
	"slices"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"

	"watchbook/app"
	"watchbook/app/ui/internal/kit"
	"watchbook/forms/tabular"
)

// teamCommands are those of a sheet that the team shares.
func (s *recordScreen) teamCommands() []command {
	w, sites := s.w, s.id == app.SitesSheet()
	if !sites && s.id != app.ContactsSheet() {
		return nil
	}
	help := tr("CSV, TSV, xlsx or vCard, as you saved it. You will see what it changes first.")
	if sites {
		help = tr("CSV, TSV or xlsx, with a column of sites and one of zones. You will see what it changes first.")
	}
	var commands []command
	if !sites {
		commands = []command{{label: tr("Export"), icon: theme.UploadIcon(), rank: inBar, run: w.exportContacts}}
	}
	return append(commands, command{label: tr("Import a file"), icon: theme.DownloadIcon(), rank: inBar, run: func() {
		w.openFile(tr("Import a file"), help, w.importer(sites))
	}})
}

func (w *window) importer(sites bool) reader {
	return func(name string, from io.Reader) (func(), error) {
		file, err := held(from, tabular.MaxFileSize)
		screen := &importScreen{w: w, name: name, file: file, sites: sites}
		if err == nil {
			screen.plan, err = screen.makePlan("", false)
		}
		return func() { w.open(screen) }, err
	}
}

// importScreen shows what a file would change, before it does.
type importScreen struct {
	w     *window
	name  string
	file  func() io.Reader
	sites bool

	plan   *app.ImportPlan
	retire bool
	list   *kit.List
}

func (s *importScreen) read() (func(), error) { return func() {}, nil }

func (s *importScreen) makePlan(encoding string, retire bool) (*app.ImportPlan, error) {
	if s.sites {
		return s.w.station.PlanSites(s.file(), encoding, retire)
	}
	return s.w.station.PlanContacts(s.file(), encoding)
}

func (s *importScreen) planAgain(encoding string, retire bool) {
	var plan *app.ImportPlan
	s.w.slowly(func() (err error) {
		plan, err = s.makePlan(encoding, retire)
		return err
	}, func() {
		plan.Readings = s.plan.Readings
		s.plan, s.retire = plan, retire
	})
}

func (s *importScreen) draw(time.Time) view {
	w, plan := s.w, s.plan
	if s.list == nil {
		s.list = w.kit.List()
	}
	v := view{title: tr("Import %s", s.name), about: tr("Nothing has changed yet")}
	top := []object{kit.Strong(said(plan.Summary()))}
	if len(plan.Faults) > 0 {
		top = []object{kit.Strong(tr("Nothing can be imported until these lines are put right in the file."))}
	} else if len(plan.Rows) > 0 {
		v.commands = []command{{label: tr("Apply"), key: fyne.KeyReturn, icon: theme.ConfirmIcon(), rank: foremost, run: func() {
			w.do(func() error { return w.station.ApplyImport(plan) }, func() {
				w.back()
				w.tell(said(plan.Summary()), nil)
			})
		}}}
	}
	const most = 40
	for _, fault := range plan.Faults[:min(len(plan.Faults), most)] {
		top = append(top, note(kit.Bad, sentence(fault.String())))
	}
	for _, remark := range plan.Notes[:min(len(plan.Notes), most)] {
		top = append(top, note(kit.Warning, sentence(remark.String())))
	}
	if more := max(len(plan.Faults)-most, 0) + max(len(plan.Notes)-most, 0); more > 0 {
		top = append(top, kit.Small(tr("(and %d more)", more)))
	}
	v.body = []object{kit.Named("summary", kit.Card("", append(top, s.choices()...)...)), s.list.Set(len(plan.Rows), func(i int) object { return s.line(plan.Rows[i]) })}
	return v
}

func (s *importScreen) choices() (choices []object) {
	k, plan := s.w.kit, s.plan
	encoding := either(len(plan.Readings) > 0, plan.Encoding, "")
	if len(plan.Readings) > 1 {
		labels := make([]string, len(plan.Readings))
		for i, reading := range plan.Readings {
			labels[i] = fmt.Sprintf("%s (%s)", reading.Sample, reading.Encoding)
		}
		at := slices.IndexFunc(plan.Readings, func(r tabular.Reading) bool { return r.Encoding == plan.Encoding })
		choices = append(choices, labelled(tr("The file does not say how it is encoded. Which of these reads right?"), k.Pick(labels, at, func(i int) { s.planAgain(plan.Readings[i].Encoding, s.retire) })))
	}
	if plan.Others > 0 || s.retire {
		retire := k.Chips([]string{tr("Take the sites that the file lacks off the board")}, true).Mark(func(int) bool { return s.retire })
		retire.OnPick = func(int) { s.planAgain(encoding, !s.retire) }
		choices = append(choices, retire)
	}
	return choices
}

func (s *importScreen) line(row app.ImportRow) object {
	var changes []string
	for _, c := range row.Changes {
		if c.From == "" {
			changes = append(changes, c.Label+": "+c.To)
		} else {
			changes = append(changes, tr("%s: %s, was %s", c.Label, c.To, c.From))
		}
	}
	title, icon := tr("Change: %s", row.Name), theme.DocumentCreateIcon()
	if row.Added {
		title, icon = tr("Add: %s", row.Name), theme.ContentAddIcon()
	}
	return s.w.kit.Button(title, func() { s.w.inform(title, changes...) }).Over(joined(changes...)).Brief(1).Icon(icon).Paint(kit.Paper, kit.Rule, kit.Ink)
}
