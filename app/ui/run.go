package ui

import (
	"errors"

	"fyne.io/fyne/v2"

	"watchbook/app"
	"watchbook/assets"
)

// Options say what the window works on.
type Options struct {
	// Dir is the data folder, and Listen where the station listens once it invites or is paired.
	Dir, Listen string
	// Share lets other processes use the open station, and have the window raised, until stop is called.
	Share func(station *app.Station, raise func()) (stop func(), err error)
}

type host struct {
	notify    func(*fyne.Notification)
	clipboard func() fyne.Clipboard
	banners   func(*window) []object
}

// Run shows the window until it is closed.
func Run(program fyne.App, options Options) error {
	station, err := app.Open(options.Dir, app.Options{})
	if err != nil {
		return err
	}
	program.SetIcon(fyne.NewStaticResource("icon.png", assets.Icon))
	program.Settings().SetTheme(preferences{program.Preferences()}.theme())
	frame := program.NewWindow("Watchbook")
	frame.SetPadded(false)
	frame.Resize(fyne.NewSize(1280, 800))
	work := newWorker(fyne.Do)
	stop, err := options.Share(station, func() { work.onThread(frame.RequestFocus) })
	if err != nil {
		return err
	}
	station.StayInTouch(options.Listen)
	newWindow(frame, station, work, host{program.SendNotification, program.Clipboard, func(*window) []object { return nil }})
	frame.SetOnClosed(work.cancel)
	frame.ShowAndRun()
	work.stop()
	stop()
	return errors.Join(station.Close())
}
