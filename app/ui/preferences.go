package ui

import (
	"cmp"
	"encoding/json"
	"errors"
	"os"
	"path/filepath"

	"fyne.io/fyne/v2"

	"watchbook/app/ui/internal/kit"
)

// preferences are this device's own. They are needed while the station is locked, so they hold
// nothing that was typed in a record. Fyne's own are written on its thread, and lost to a kill.
type preferences struct {
	Look     kit.Look     `json:"look"`
	TextSize int          `json:"text_size"`
	Language kit.Language `json:"language"`
	// Folder is where a file was last saved or opened, and LastRecord the id of the record last on the screen.
	Folder     string `json:"folder"`
	LastRecord string `json:"last_record,omitempty"`
}

const preferencesFile = "window.json"

var textScales = []float32{1, 1.15, 1.3, 1.5}

// loadPreferences gives the default for whatever cannot be read.
func loadPreferences(dir string) preferences {
	p := preferences{Language: kit.SystemLanguage()}
	if content, err := os.ReadFile(filepath.Join(dir, preferencesFile)); err == nil {
		_ = json.Unmarshal(content, &p)
	}
	p.Look, p.TextSize = min(max(p.Look, kit.Day), kit.Sunlight), min(max(p.TextSize, 0), len(textScales)-1)
	p.Language = min(max(p.Language, kit.English), kit.TraditionalChinese)
	home, _ := os.UserHomeDir() // with none, the present folder is offered
	if info, err := os.Stat(filepath.Join(home, "Documents")); err == nil && info.IsDir() {
		home = filepath.Join(home, "Documents")
	}
	p.Folder = cmp.Or(p.Folder, home)
	return p
}

func (p preferences) save(dir string) error {
	content, err := json.Marshal(p)
	path := filepath.Join(dir, preferencesFile)
	return errors.Join(err, os.WriteFile(path+".new", content, 0o600), os.Rename(path+".new", path))
}

func (p preferences) apply(program fyne.App) {
	kit.Speak(p.Language)
	program.Settings().SetTheme(kit.Theme{Look: p.Look, Scale: textScales[p.TextSize]})
}

// prefer changes the preferences, and saves them.
func (w *window) prefer(change func(*preferences)) {
	was := w.host.prefs
	change(&w.host.prefs)
	p := w.host.prefs
	if p == was {
		return
	}
	w.work.inOrder(func() func() {
		if err := p.save(w.host.options.Dir); err != nil {
			fyne.LogError("The preferences were not saved", err)
		}
		return nil
	})
	if p.Look != was.Look || p.TextSize != was.TextSize || p.Language != was.Language {
		p.apply(w.host.program)
		w.kit.Disturb()
		w.redraw()
	}
}

func (w *window) nextLook() {
	w.prefer(func(p *preferences) { p.Look = (p.Look + 1) % (kit.Sunlight + 1) })
}

func (w *window) appearance() object {
	pick := func(label string, chosen int, set func(*preferences, int), labels ...string) object {
		return labelled(label, w.kit.Pick(labels, chosen, func(i int) { w.prefer(func(p *preferences) { set(p, i) }) }))
	}
	now := w.host.prefs
	return kit.Named("appearance", kit.Card(tr("On this device"),
		pick(tr("Look"), int(now.Look), func(p *preferences, i int) { p.Look = kit.Look(i) }, tr("Day"), tr("Night"), tr("Sunlight")),
		pick(tr("Text size"), now.TextSize, func(p *preferences, i int) { p.TextSize = i }, "100%", "115%", "130%", "150%"),
		pick(tr("Language"), int(now.Language), func(p *preferences, i int) { p.Language = kit.Language(i) }, "English", "繁體中文")))
}
