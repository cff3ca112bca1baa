// Command watchbook is the window.
package main

import (
	"bytes"
	"errors"
	"flag"
	"fmt"
	"log"
	"os"
	"path/filepath"
	"runtime"

	"fyne.io/fyne/v2"
	fyneapp "fyne.io/fyne/v2/app"

	"watchbook/app"
	"watchbook/app/cli"
	"watchbook/app/ui"
	"watchbook/cmd/internal/heap"
)

const withoutWindow = "Nothing is lost. All that the window does, watchbook-cli does without one: see watchbook-cli --help"

func main() {
	heap.StartAt(64)
	dir := flag.String("data", "", "the data `folder` (default: WATCHBOOK_DATA, then the system's usual place)")
	listen := flag.String("listen", app.DefaultListen, "the `address` to listen at, once this station invites or is paired")
	version := flag.Bool("version", false, "print the version")
	flag.Parse()
	switch {
	case flag.NArg() > 0:
		fmt.Fprintf(os.Stderr, "watchbook takes no command, such as %q: those are for watchbook-cli\n", flag.Arg(0))
		os.Exit(2)
	case *version:
		fmt.Println("watchbook version", app.Version)
	default:
		if err := run(*dir, *listen); err != nil {
			fmt.Fprintln(os.Stderr, "watchbook:", err)
			os.Exit(1)
		}
	}
}

func run(dir, listen string) (err error) {
	if runtime.GOOS == "linux" && os.Getenv("DISPLAY") == "" {
		return errors.New("there is no display to open a window on. " + withoutWindow)
	}
	log.SetOutput(graphicsWatch{})
	fyneapp.SetMetadata(fyne.AppMetadata{ID: "org.watchbook.Watchbook", Name: "Watchbook", Version: app.Version, Migrations: map[string]bool{"fyneDo": release}})
	program := fyneapp.NewWithID("org.watchbook.Watchbook")
	if dir == "" && (runtime.GOOS == "android" || runtime.GOOS == "ios") {
		dir = filepath.Join(program.Storage().RootURI().Path(), "data")
	} else if dir == "" {
		if dir, err = app.DefaultDir(); err != nil {
			return err
		}
	}
	return ui.Run(program, ui.Options{
		Dir: dir, Listen: listen, Raise: func() bool { return cli.Raise(dir) },
		Share: func(station *app.Station, raise func()) (func(), error) { return cli.Share(station, dir, raise) },
	})
}

// graphicsWatch reads Fyne's log, which is the only way to learn that it found no OpenGL before it exits.
type graphicsWatch struct{}

func (graphicsWatch) Write(line []byte) (int, error) {
	for _, sign := range []string{"window creation error", "Failed to open display", "failed to initialise GLFW", "failed to initialise OpenGL"} {
		if bytes.Contains(line, []byte(sign)) {
			fmt.Fprintln(os.Stderr, "watchbook: the window needs a display with OpenGL 2.1, and could get none. "+withoutWindow)
			os.Exit(1)
		}
	}
	return os.Stderr.Write(line)
}
