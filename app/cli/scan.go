package cli

import (
	"bytes"
	"context"
	"errors"
	"io"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"watchbook/app"
)

type scannedJSON struct {
	Records  []scannedRecordJSON `json:"records"`
	Codes    []app.PageCode      `json:"codes"`
	Missing  []string            `json:"missing"`
	Warnings []string            `json:"warnings"`
}

type scannedRecordJSON struct {
	recordLineJSON
	Signer string `json:"signer"`
	Known  bool   `json:"known"`
	Fresh  bool   `json:"fresh"`
	Says   string `json:"says"`
}

func (c *call) scanCommand() *cobra.Command {
	var code string
	command := c.stored("scan FILE...", "Read a received fax or scan, and print the record's id", cobra.ArbitraryArgs, func(_ context.Context, s *app.Station, args []string) error {
		if (code == "") == (len(args) == 0) {
			return usagef("give the files of a fax or a scan, or else --code")
		}
		if code != "" {
			checked, err := s.CheckCode(code)
			if err != nil {
				return err
			}
			return c.reportScan(&app.Scanned{Codes: []app.PageCode{checked}})
		}
		var files []io.Reader
		left := int64(app.MaxScanSize)
		for _, path := range args {
			data, err := c.read(path, left)
			if err != nil {
				return err
			}
			files, left = append(files, bytes.NewReader(data)), left-int64(len(data))
		}
		found, err := s.Scan(files...)
		if err != nil {
			return err
		}
		return c.reportScan(found)
	})
	command.Long = command.Short + `.

The files are TIFF, PNG, JPEG or scanned PDF, and are taken as one pile of pages.
A data sheet gives the record. A page's small code says whether its revision is
still current. Exit 1 means that a sheet was not read whole, or that no record is known.`
	command.Flags().StringVar(&code, "code", "", "check the `text` of a page's small code, as a hand scanner types it")
	return command
}

func (c *call) reportScan(found *app.Scanned) error {
	shown := scannedJSON{[]scannedRecordJSON{}, list(found.Codes), list(found.Missing), list(found.Warnings)}
	var ids []string
	add := func(id app.RecordID) {
		if id != (app.RecordID{}) && !slices.Contains(ids, id.String()) {
			ids = append(ids, id.String())
		}
	}
	for _, warning := range found.Warnings {
		c.say("warning: %s", warning)
	}
	for _, r := range found.Records {
		shown.Records = append(shown.Records, scannedRecordJSON{recordLine(r.Record), r.Signer, r.Known, r.Fresh, r.Says})
		c.say("%s", r.Says)
		add(r.Record.ID)
	}
	for _, code := range found.Codes {
		c.say("%s", code.Says)
		add(code.Record)
	}
	err := report(c, shown, func(line lineFunc) {
		for _, id := range ids {
			line("%s", id)
		}
	})
	switch {
	case len(found.Missing) > 0:
		return errors.New(strings.Join(found.Missing, "\n"))
	case len(ids) == 0:
		return errors.New("no record was read: only a data sheet holds one")
	}
	return err
}

func (c *call) recordAdopt() *cobra.Command {
	var by, incident string
	command := c.onRecord("adopt ID", "Give the team a stranger's record that came on paper", cobra.ExactArgs(1), func(s *app.Station, r *app.Record, _ []string) (err error) {
		var in app.IncidentID
		if incident != "" {
			if in, err = s.FindIncident(incident); err != nil {
				return err
			}
		}
		return s.Adopt(r, by, in)
	})
	command.Flags().StringVar(&by, "by", "", "who vouches for it (`name`; default: the person on duty)")
	command.Flags().StringVar(&incident, "incident", "", "note it in this incident's log (`id`)")
	return command
}
