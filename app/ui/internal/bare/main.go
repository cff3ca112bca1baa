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
	window := app.NewWithID("org.watchbook.Bare").NewWindow("Bare")
	var questions []*widget.FormItem
	for i := range 30 {
		questions = append(questions, widget.NewFormItem(fmt.Sprint("Question ", i+1), widget.NewEntry()))
	}
	window.SetContent(container.NewVScroll(widget.NewForm(questions...)))
	window.Resize(fyne.NewSize(1280, 800))
	window.ShowAndRun()
}
