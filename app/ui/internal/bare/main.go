// Command bare is the least that a Fyne form can be. The window's launch is measured beside it.
package main

import (
	"fmt"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/app"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"
)

func main() {
	app.SetMetadata(fyne.AppMetadata{Migrations: map[string]bool{"fyneDo": true}})
	form := widget.NewForm()
	for i := range 30 {
		form.Append(fmt.Sprint("Question ", i+1), widget.NewEntry())
	}
	window := app.NewWithID("org.watchbook.Bare").NewWindow("Bare")
	window.SetContent(container.NewVScroll(form))
	window.Resize(fyne.NewSize(1280, 800))
	window.ShowAndRun()
}
