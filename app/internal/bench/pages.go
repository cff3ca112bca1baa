//go:build linux

package main

import (
	"embed"
	"encoding/json"
	"errors"
	"html/template"
	"os"

	"watchbook/app"
	"watchbook/forms"
)

//go:embed peers
var peers embed.FS

const sampleForm = "bomb-threat"

// sample writes the answers of one report as values for Watchbook, and as a page for a browser.
func (b *bench) sample() (values, html string, err error) {
	catalogue, err := app.BuiltIn()
	if err != nil {
		return "", "", err
	}
	definition, err := catalogue.Form(sampleForm)
	if err != nil {
		return "", "", err
	}
	var content struct {
		Form    *forms.Form
		Answers map[string]any
	}
	content.Form, values, html = definition.Form, b.path("report.json"), b.path("report.html")
	answers, err := peers.ReadFile("peers/report.json")
	if err := errors.Join(err, json.Unmarshal(answers, &content.Answers), os.WriteFile(values, answers, 0o600)); err != nil {
		return "", "", err
	}
	file, err := os.Create(html)
	if err != nil {
		return "", "", err
	}
	return values, html, errors.Join(template.Must(template.ParseFS(peers, "peers/report.html")).Execute(file, content), file.Close())
}

func (b *bench) rendering(values, file string) func() (cost, error) {
	return b.writing(file, b.cli, "render", sampleForm, values, "-o", file)
}

func (b *bench) pdf() ([]result, error) {
	values, html, err := b.sample()
	if err != nil {
		return nil, err
	}
	printed := b.path("chromium.pdf")
	// With no name resolved, the browser can neither call home nor wait for an answer.
	args := []string{"--headless", "--disable-gpu", "--no-first-run", "--disable-background-networking", "--host-resolver-rules=MAP * ~NOTFOUND",
		"--user-data-dir=" + b.path("chromium"), "--no-pdf-header-footer", "--print-to-pdf=" + printed, "file://" + html}
	if os.Geteuid() == 0 {
		args = append(args, "--no-sandbox") // it does not start as root otherwise
	}
	c, err := inTurns(b.turns, b.rendering(values, b.path("report.pdf")), b.writing(printed, "chromium", args...))
	if err != nil {
		return nil, err
	}
	return []result{
		{"A filled report to PDF", "Headless Chromium", "ms", c[0].ms, c[1].ms, target{timesLess: 25}},
		{"Its peak memory", "Chromium's largest process", "MiB", c[0].size, c[1].size, target{timesLess: 5}},
	}, nil
}

func (b *bench) fax() ([]result, error) {
	values, _, err := b.sample()
	if err != nil {
		return nil, err
	}
	pdf, tiff := b.path("report.pdf"), b.path("ghostscript.tif")
	if _, err := b.rendering(values, pdf)(); err != nil {
		return nil, err
	}
	c, err := inTurns(3*b.turns, b.rendering(values, b.path("report.tif")),
		b.writing(tiff, "gs", "-q", "-dBATCH", "-dNOPAUSE", "-dSAFER", "-sDEVICE=tiffg3", "-r204x196", "-sOutputFile="+tiff, pdf))
	if err != nil {
		return nil, err
	}
	return []result{{"The same to a fine fax TIFF", "Ghostscript on our PDF", "ms", c[0].ms, c[1].ms, target{timesLess: 1.5}}}, nil
}
