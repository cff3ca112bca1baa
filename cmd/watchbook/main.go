// Command watchbook is the window.
package main

import (
	"flag"
	"fmt"
	"os"

	fyneapp "fyne.io/fyne/v2/app"

	"watchbook/app"
	"watchbook/app/cli"
	"watchbook/app/ui"
)

func main() {
	dir := flag.String("data", "", "the data `folder`")
	listen := flag.String("listen", app.DefaultListen, "")
	flag.Parse()
	err := ui.Run(fyneapp.NewWithID("org.watchbook.Watchbook"), ui.Options{Dir: *dir, Listen: *listen, Share: func(s *app.Station, raise func()) (func(), error) { return cli.Share(s, *dir, raise) }})
	if err != nil {
		fmt.Fprintln(os.Stderr, err)
	}
}
