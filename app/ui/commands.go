package ui

import (
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"
	"fyne.io/fyne/v2/theme"

	"watchbook/app"
	"watchbook/app/ui/internal/kit"
)

// rank says how much room a command gets.
type rank int

const (
	inMenu rank = iota
	inBar
	foremost
	asTab
	openTab
)

// command is something that can be done from the menu, from the bar if it ranks, and by Ctrl with its key.
type command struct {
	label string
	key   fyne.KeyName
	icon  fyne.Resource
	rank  rank
	run   func()
}

// shortcutKeys are all the keys that a command may have.
var shortcutKeys = []fyne.KeyName{
	fyne.KeyB, fyne.KeyD, fyne.KeyE, fyne.KeyF, fyne.KeyG, fyne.KeyH, fyne.KeyI, fyne.KeyK, fyne.KeyL, fyne.KeyM, fyne.KeyN,
	fyne.KeyO, fyne.KeyP, fyne.KeyR, fyne.KeyS, fyne.KeyT, fyne.KeyU, fyne.Key0, fyne.Key1, fyne.Key2, fyne.Key3, fyne.Key4, fyne.KeyReturn, fyne.KeyEnter,
}

// everywhere lists the commands of every screen.
func (w *window) everywhere() []command {
	to := func(s func(*window) screen) func() {
		return func() { w.open(s(w)) }
	}
	commands := []command{
		{label: tr("Bomb threat"), key: fyne.KeyB, icon: theme.WarningIcon(), run: func() { w.openIncident(app.Opening{Procedure: "bomb-threat"}) }},
		{label: tr("Home"), key: fyne.Key0, icon: theme.HomeIcon(), run: func() { w.backTo(1) }},
		{label: tr("Hand over the watch"), key: fyne.KeyD, icon: theme.AccountIcon(), run: w.handOver},
		{label: tr("Day, night or sunlight"), key: fyne.KeyG, icon: theme.ColorPaletteIcon(), run: w.nextLook},
	}
	if w.station.Locked() {
		commands = append(commands, command{label: tr("Unlock"), key: fyne.KeyL, icon: theme.LoginIcon(), run: w.askToUnlock})
	} else {
		commands = append(commands, []command{
			{label: tr("Find an incident"), key: fyne.KeyF, icon: theme.SearchIcon(), run: to(newFindScreen)},
			{label: tr("Outbox"), key: fyne.KeyO, icon: theme.MailSendIcon(), run: to(newOutbox)},
			{label: tr("Contacts"), key: fyne.KeyK, icon: theme.ListIcon(), run: to(func(w *window) screen { return newRecordScreen(w, app.ContactsSheet(), "") })},
			{label: tr("Read a fax"), key: fyne.KeyI, icon: theme.FileImageIcon(), run: to(newScanScreen)},
			{label: tr("Team and sync"), key: fyne.KeyT, icon: theme.ViewRefreshIcon(), run: to(newTeam)},
			{label: tr("Set-up"), icon: theme.SettingsIcon(), run: to(newSetUp)},
		}...)
	}
	if w.toast.undo != nil {
		commands = append(commands, command{label: tr("Undo"), key: fyne.KeyZ, icon: theme.ContentUndoIcon(), run: w.undo})
	}
	return commands
}

// listen takes the keys that no field has the focus for.
func (w *window) listen() {
	canvas := w.kit.Canvas
	take := func(s fyne.Shortcut) { w.shortcut(s) }
	for _, key := range shortcutKeys {
		canvas.AddShortcut(&desktop.CustomShortcut{KeyName: key, Modifier: fyne.KeyModifierShortcutDefault}, take)
	}
	canvas.AddShortcut(&fyne.ShortcutUndo{}, func(fyne.Shortcut) { w.undo() })
	canvas.SetOnTypedKey(func(event *fyne.KeyEvent) { w.kit.Key(event) })
	canvas.SetOnTypedRune(func(r rune) {
		if w.opening > 0 {
			w.typedAhead = append(w.typedAhead, r)
		} else {
			w.kit.Stray(r)
		}
	})
}

func (w *window) shortcut(s fyne.Shortcut) bool {
	pressed, ok := s.(*desktop.CustomShortcut)
	if !ok || pressed.Modifier != fyne.KeyModifierShortcutDefault {
		return false
	}
	key := pressed.KeyName
	if key == fyne.KeyEnter {
		key = fyne.KeyReturn
	}
	commands := append(w.everywhere(), command{key: fyne.KeyM, run: w.menu})
	if w.kit.Dialog() == nil || w.kit.Dialog().IsMenu {
		commands = append(slices.Clone(w.view.commands), commands...)
	}
	i := slices.IndexFunc(commands, func(c command) bool { return c.key == key })
	if i >= 0 {
		w.kit.CloseAll()
		commands[i].run()
	}
	return i >= 0
}

func keyName(key fyne.KeyName) string {
	if key == "" || fyne.CurrentDevice().IsMobile() {
		return ""
	}
	modifier := "Ctrl+"
	if fyne.KeyModifierShortcutDefault == fyne.KeyModifierSuper {
		modifier = "⌘"
	}
	if key == fyne.KeyReturn {
		return modifier + "Enter"
	}
	return modifier + string(key)
}

// menu lists every command with its shortcut.
func (w *window) menu() {
	tiles := func(commands []command) object {
		var buttons []object
		for _, c := range commands {
			buttons = append(buttons, w.kit.Button(c.label, func() {
				w.kit.CloseAll()
				c.run()
			}).Icon(c.icon).Over(keyName(c.key)))
		}
		return kit.Tiles(200, buttons...)
	}
	var body []object
	if len(w.view.commands) > 0 {
		body = append(body, kit.Label(w.view.title), tiles(w.view.commands), kit.Label(tr("Anywhere")))
	}
	body = append(body, tiles(w.everywhere()))
	if keyName(fyne.KeyM) != "" {
		body = append(body, kit.Small(tr("%s opens this menu. Tab and Enter go to the next field, Space picks, and Esc goes back.", keyName(fyne.KeyM))))
	}
	w.kit.Ask(tr("Menu"), body, tr("Close")).IsMenu = true
}
