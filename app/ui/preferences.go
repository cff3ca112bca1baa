package ui

import (
	"os"
	"path/filepath"
	"sync"

	"fyne.io/fyne/v2"

	"watchbook/app"
	"watchbook/app/ui/internal/kit"
)

// preferences are this device's own, and are needed before the data folder is open.
type preferences struct{ store fyne.Preferences }

var textScales = []float32{1, 1.15, 1.3, 1.5}

func (p preferences) pick(key string, of int) int { return min(max(p.store.Int(key), 0), of-1) }

func (p preferences) look() kit.Look { return kit.Look(p.pick("look", 3)) }
func (p preferences) textSize() int  { return p.pick("text size", len(textScales)) }

func (p preferences) language() kit.Language {
	return kit.Language(min(max(p.store.IntWithFallback("language", int(kit.SystemLanguage())), 0), 1))
}

func (p preferences) theme() kit.Theme {
	return kit.Theme{Look: p.look(), Scale: textScales[p.textSize()]}
}

// folder is where a file was last saved or opened.
func (p preferences) folder() string          { return p.store.StringWithFallback("folder", documents()) }
func (p preferences) setFolder(folder string) { p.store.SetString("folder", folder) }

func (p preferences) lastRecord() string            { return p.store.String("last record") }
func (p preferences) setLastRecord(id app.RecordID) { p.store.SetString("last record", id.String()) }

var documents = sync.OnceValue(func() string {
	home, _ := os.UserHomeDir() // with none, the present folder is offered
	if info, err := os.Stat(filepath.Join(home, "Documents")); err == nil && info.IsDir() {
		return filepath.Join(home, "Documents")
	}
	return home
})

func (w *window) prefer(key string, value int) {
	w.prefs.store.SetInt(key, value)
	kit.Speak(w.prefs.language())
	w.host.program.Settings().SetTheme(w.prefs.theme())
	w.kit.Disturb()
	w.redraw()
}

func (w *window) nextLook() { w.prefer("look", (int(w.prefs.look())+1)%3) }

func (w *window) appearance() object {
	pick := func(label, key string, chosen int, labels ...string) object {
		return labelled(label, w.kit.Pick(labels, chosen, func(i int) { w.prefer(key, i) }))
	}
	return kit.Named("appearance", kit.Card(tr("On this device"),
		pick(tr("Look"), "look", int(w.prefs.look()), tr("Day"), tr("Night"), tr("Sunlight")),
		pick(tr("Text size"), "text size", w.prefs.textSize(), "100%", "115%", "130%", "150%"),
		pick(tr("Language"), "language", int(w.prefs.language()), "English", "繁體中文")))
}
