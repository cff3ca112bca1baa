package ui

import (
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"

	"watchbook/app"
	"watchbook/app/internal/xlsform"
	"watchbook/app/ui/internal/kit"
	"watchbook/forms"
	"watchbook/forms/page"
	"watchbook/forms/tabular"
)

// packsScreen lists the packs of forms and procedures, and installs the team's own.
type packsScreen struct {
	w     *window
	packs []app.PackInfo
}

func newPacksScreen(w *window) screen { return &packsScreen{w: w} }

func (s *packsScreen) read() (func(), error) {
	packs := s.w.station.Library()
	return func() { s.packs = packs }, nil
}

func (s *packsScreen) draw(time.Time) view {
	w := s.w
	v := view{title: tr("Forms and procedures"), about: tr("Shared by the whole team"), body: []object{kit.Named("own", kit.Card("",
		kit.Body(tr("The built-in packs are a starting point: check them against your own manual. To change one, copy it out, edit its files, and install it. Old records keep the forms that they were made with.")),
		kit.Flow(w.kit.Button(tr("Check and install a pack"), s.open).Icon(theme.DownloadIcon()).Primary(), w.kit.Button(tr("Import an XLSForm"), s.openXLSForm).Icon(theme.GridIcon()))))}}
	for _, pack := range s.packs {
		v.body = append(v.body, s.card(pack))
	}
	return v
}

func (s *packsScreen) card(pack app.PackInfo) object {
	w, k := s.w, s.w.kit
	state := tr("Built in")
	switch {
	case !pack.InUse:
		state = tr("Put away")
	case pack.Installed:
		state = tr("Installed by %s", credit(pack.By, pack.At, forms.LocalZone))
	}
	buttons := []object{k.Button(tr("Copy out"), func() { s.copyOut(pack.ID) }).Named("copy " + pack.ID)}
	if pack.InUse {
		buttons = append(buttons, k.Button(tr("Put away"), func() {
			w.confirm(pack.Title, tr("It leaves the home screen of every station. Its records still open and print."), tr("Put away"), func() error { return w.station.RemovePack(pack.ID) }, nil)
		}).Named("remove "+pack.ID))
	}
	if pack.BuiltIn && (pack.Installed || !pack.InUse) {
		buttons = append(buttons, k.Button(tr("Use it as it came"), func() {
			w.confirm(pack.Title, tr("Every station goes back to the built-in pack."), tr("Use it as it came"), func() error { return w.station.RestorePack(pack.ID) }, nil)
		}).Named("restore "+pack.ID))
	}
	var problem object
	if pack.Problem != "" {
		problem = note(kit.Warning, sentence(pack.Problem))
	}
	return kit.Named(pack.ID, kit.Card("", kit.Row(200, nil, kit.Column(0, kit.Strong(word(pack.Title)), kit.Small(joined(pack.ID, state))), buttons...), problem))
}

func (s *packsScreen) copyOut(id string) {
	s.w.savePack(id, func() (forms.PackFiles, error) { return s.w.station.PackFiles(id) })
}

// savePack writes a folder to edit or, on a tablet, a zip file of one.
func (w *window) savePack(id string, source func() (forms.PackFiles, error)) {
	if fyne.CurrentDevice().IsMobile() {
		w.saveFile(tr("Copy out"), id+".zip", func(to io.Writer) error {
			files, err := source()
			if err != nil {
				return err
			}
			return files.WriteZip(to)
		})
		return
	}
	q := w.question()
	field := q.field(tr("A new folder"), "", filepath.Join(w.host.prefs.Folder, id))
	var folder string
	q.ask(tr("Copy out"), answer{label: tr("Save"), then: func() { w.tell(tr("Saved as %s", folder), nil) }, prepare: func() func() error {
		folder = typedPath(field)
		return func() error {
			files, err := source()
			if err != nil {
				return err
			}
			return writeFolder(folder, files)
		}
	}})
}

func writeFolder(path string, files forms.PackFiles) error {
	if _, err := os.Stat(path); err == nil {
		return fmt.Errorf("%s is there already: name a new folder", path)
	}
	for name, text := range files {
		file := filepath.Join(path, filepath.FromSlash(name))
		if err := errors.Join(os.MkdirAll(filepath.Dir(file), 0o700), os.WriteFile(file, []byte(text), 0o600)); err != nil {
			return err
		}
	}
	return nil
}

func (s *packsScreen) openXLSForm() {
	w := s.w
	w.openFile(tr("Import an XLSForm"), tr("A form made for ODK or KoboToolbox, as xlsx. You will see it before it is installed."), func(name string, from io.Reader) (func(), error) {
		file, err := held(from, tabular.MaxFileSize)
		if err != nil {
			return nil, err
		}
		result, err := xlsform.Convert(file(), name, "")
		return func() {
			if len(result.Languages) < 2 {
				w.showXLSForm(result)
				return
			}
			q := w.question()
			chosen := q.choice(tr("Language"), result.Languages, max(slices.Index(result.Languages, result.Language), 0))
			q.ask(tr("Import an XLSForm"), answer{label: tr("Next"), slow: true, then: func() { w.showXLSForm(result) }, prepare: func() func() error {
				language := result.Languages[*chosen]
				return func() error {
					converted, err := xlsform.Convert(file(), name, language)
					if err == nil {
						result = converted
					}
					return err
				}
			}})
		}, err
	})
}

func (w *window) showXLSForm(result *xlsform.Result) {
	s := &checkScreen{leaf: leaf{w: w}, gather: func() (forms.PackFiles, error) { return result.Files, nil }}
	for _, left := range result.Unsupported {
		s.remarks = append(s.remarks, left.String())
	}
	w.open(s)
}

func (s *packsScreen) open() {
	w := s.w
	w.openFileOrFolder(tr("Check and install a pack"), tr("A pack's folder, its pack.yaml, or a zip file of it. You will see it before it is installed."), func(name string, from io.Reader) (func(), error) {
		if name == "pack.yaml" { // the picker cannot choose a folder
			from = folderRound(from)
		}
		gather := func() (forms.PackFiles, error) { return forms.ReadPackFolder(from.(folder).FS) }
		if _, isFolder := from.(folder); !isFolder {
			files, err := forms.ReadPackZip(from)
			gather = func() (forms.PackFiles, error) { return files, err }
		}
		_, err := gather()
		return func() { w.open(&checkScreen{leaf: leaf{w: w}, gather: gather}) }, err
	})
}

// checkScreen shows a pack's faults or, if it has none, what installing it would change and how it prints.
type checkScreen struct {
	leaf
	gather func() (forms.PackFiles, error)
	// remarks are what an import left out.
	remarks []string

	checked  bool
	pack     *app.CheckedPack
	problems []string
}

func (s *checkScreen) read() (func(), error) { return func() {}, nil }

func (s *checkScreen) check() {
	w := s.w
	s.checked = true
	w.work.aside(func() func() {
		var pack *app.CheckedPack
		var problems []string
		files, err := s.gather()
		if err == nil {
			pack, err = w.station.CheckPack(files)
		}
		var faults forms.Faults
		if errors.As(err, &faults) {
			for _, fault := range faults {
				problems = append(problems, fault.String())
			}
		} else if err != nil {
			problems = []string{sentence(err.Error())}
		}
		return func() {
			s.pack, s.problems, s.stale = pack, problems, pack != nil
			s.document.pages = func() (*page.Pages, error) { return w.station.PreviewPack(pack, w.station.Paper()) }
			w.redraw()
		}
	})
}

func (s *checkScreen) draw(time.Time) view {
	w, pack := s.w, s.pack
	if !s.checked {
		s.check()
	}
	v := view{title: tr("Check and install a pack"), about: tr("Nothing has changed yet"), commands: []command{{label: tr("Check again"), key: fyne.KeyR, icon: theme.ViewRefreshIcon(), rank: inBar, run: s.check}}}
	if len(s.remarks) > 0 {
		v.body = []object{kit.Named("remarks", kit.Card(tr("Not carried over"), notes(kit.Warning, s.remarks)...))}
	}
	if pack == nil {
		v.body = append(v.body, kit.Card(either(len(s.problems) > 0, tr("To put right"), tr("Working…")), notes(kit.Bad, s.problems)...))
		return v
	}
	v.title = pack.Title
	v.commands = append(v.commands, command{label: tr("Copy out"), icon: theme.UploadIcon(), run: func() { w.savePack(pack.ID, s.gather) }},
		command{label: tr("Install"), key: fyne.KeyReturn, icon: theme.ConfirmIcon(), rank: foremost, run: func() {
			w.do(func() error { return w.station.InstallPack(pack) }, func() {
				w.back()
				w.tell(tr("Installed: %s", pack.Title), nil)
			})
		}})
	lines := []object{note(kit.Good, tr("It passes every check."))}
	for _, change := range pack.Changes {
		lines = append(lines, kit.Body(sentence(change)))
	}
	v.body = append(append(v.body, kit.Named("changes", kit.Card("", lines...)), s.turner()), s.leaf.draw()...)
	return v
}
