package app

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"time"

	"watchbook/forms/page"
	"watchbook/store"
	"watchbook/sync/route"
)

// previewDPI is the resolution of page.Pages.Preview.
const previewDPI = 204

func (s *Station) routeDocument(title string, pages *page.Pages) route.Document {
	file := func(write func(io.Writer) error) func() ([]byte, error) {
		return func() ([]byte, error) {
			var out bytes.Buffer
			err := write(&out)
			return out.Bytes(), err
		}
	}
	return route.Document{
		Title: title, Letter: s.Paper() == page.Letter, Page: pages.Preview, Pages: pages.Count(), DPI: previewDPI,
		PDF: file(pages.WritePDF), TIFF: file(func(w io.Writer) error { return pages.WriteTIFF(w, page.Fine) }),
	}
}

// Printers lists the names of this station's printer routes.
func (s *Station) Printers() (names []string, err error) {
	routes, err := s.Routes()
	for _, r := range routes {
		if r.Kind == string(route.Printer) {
			names = append(names, r.Name)
		}
	}
	return names, err
}

// Print hands any pages to one of Printers, or for "" to the first, while a
// person waits. It tries once and makes no job. The sentence says what is known.
func (s *Station) Print(ctx context.Context, printer, title string, pages *page.Pages) (said string, err error) {
	names, err := s.Printers()
	switch {
	case err != nil:
		return "", err
	case len(names) == 0:
		return "", errors.New("this station has no printer: set one up among the routes, or print from the system's viewer")
	case printer == "":
		printer = names[0]
	}
	if printer, err = pick("printer", printer, names, func(name string) (string, string) { return name, name }); err != nil {
		return "", err
	}
	r, err := s.Route(printer)
	if err != nil {
		return "", err
	}
	settings, err := s.routeSettings(r)
	if err != nil {
		return "", err
	}
	id, err := store.NewSubject(s.options.Random)
	if err != nil {
		return "", err
	}
	doc := s.routeDocument(title, pages)
	doc.ID = id.String()
	switch result := (route.Sender{Settings: settings}).Send(ctx, route.Recipient{}, doc, nil); result.Outcome {
	case route.HandedOver:
		return fmt.Sprintf("%s has taken %s, as its job %s.", printer, Count(pages.Count(), "page"), result.Reference), nil
	case route.Unknown:
		return "", errors.New("the link broke as the pages were handed over: see what comes out before printing again")
	default:
		return "", errors.New("nothing was printed. " + result.Reason)
	}
}

// viewedLife is how long a file is left for the viewer, which gives no sign when it has finished.
const viewedLife = time.Hour

func forgetViewed() {
	dir := machineFolder("viewing")
	files, _ := os.ReadDir(dir)
	for _, file := range files {
		if info, err := file.Info(); err == nil && time.Since(info.ModTime()) > viewedLife {
			_ = os.Remove(filepath.Join(dir, file.Name())) // the viewer may still hold it
		}
	}
}

// View opens pages in the system's PDF viewer, which has the system's print
// dialog. It is for Linux, Windows and macOS. The file is in the user's cache
// folder, unencrypted, until a View or an Open an hour or more later.
func View(pages *page.Pages) error {
	forgetViewed()
	dir := machineFolder("viewing")
	if dir == "" {
		return errors.New("there is no cache folder for the viewer's file: save the pages as PDF, and open that")
	}
	if err := os.MkdirAll(dir, 0o700); err != nil {
		return err
	}
	file, err := os.CreateTemp(dir, "watchbook-*.pdf")
	if err != nil {
		return err
	}
	if err = errors.Join(pages.WritePDF(file), file.Close()); err == nil {
		err = launchViewer(file.Name())
	}
	if err != nil {
		_ = os.Remove(file.Name())
		return fmt.Errorf("the PDF viewer did not open (%w): save the pages as PDF, and open that", err)
	}
	return nil
}

func launchViewer(path string) error {
	viewer := exec.Command("xdg-open", path)
	switch runtime.GOOS {
	case "windows":
		viewer = exec.Command("rundll32", "url.dll,FileProtocolHandler", path)
	case "darwin":
		viewer = exec.Command("open", path)
	}
	if err := viewer.Start(); err != nil {
		return err
	}
	ended := make(chan error, 1)
	go func() { ended <- viewer.Wait() }()
	select {
	case err := <-ended:
		return err
	case <-time.After(2 * time.Second): // some stay until the viewer is closed
		return nil
	}
}
