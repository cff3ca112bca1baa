package app

import (
	"bufio"
	"context"
	"encoding/json"
	"fmt"
	"io"
	"slices"
	"strings"
	"time"

	"watchbook/forms"
	"watchbook/forms/tabular"
)

// ExportFormat is a kind of file. Each is also its file name's extension.
type ExportFormat string

// The formats.
const (
	CSV  ExportFormat = "csv"
	XLSX ExportFormat = "xlsx"
	JSON ExportFormat = "json"
)

// exportVersion is the version of the JSON that Export writes.
const exportVersion = 1

// Exported counts what an export holds.
type Exported struct {
	Incidents int `json:"incidents"`
	Records   int `json:"records"`
	// Unreadable counts the incidents that are left out, or may lack a record. See Found.
	Unreadable int `json:"unreadable"`
}

// exporter writes one format.
type exporter interface {
	add(in *Incident, records []*Record) error
	finish() error
}

// Export writes the incidents that a query finds, newest first, with their records as they stand:
// all of them, or those of the form and state that it names. After an error, discard what was written.
func (s *Station) Export(ctx context.Context, w io.Writer, q Query, format ExportFormat) (Exported, error) {
	search, err := s.startSearch(ctx, q)
	if err != nil {
		return Exported{}, err
	}
	var out exporter
	switch format {
	case JSON:
		out = startJSON(w, s.Now())
	case XLSX:
		out = &workbookExport{w: w}
	case CSV:
		out = &csvExport{w: w, wide: search.Form != ""}
	default:
		return Exported{}, fmt.Errorf("there is no format %q: use csv, xlsx or json", format)
	}
	count := Exported{Unreadable: search.unreadable}
	for in, err := range search.incidents(ctx) {
		if err != nil {
			return count, err
		}
		records := slices.DeleteFunc(slices.Clone(in.Records), func(r *Record) bool { return !search.picks(r) })
		count.Incidents, count.Records = count.Incidents+1, count.Records+len(records)
		if err := out.add(in.Incident, records); err != nil {
			return count, err
		}
	}
	return count, out.finish()
}

// ExportContacts writes the contacts as CSV or xlsx, to fill in and import again.
func (s *Station) ExportContacts(w io.Writer, format ExportFormat) error {
	table := tabular.Table{Name: "Contacts", Rows: [][]tabular.Cell{tabular.Texts("Post", "Name", "Direct line", "Phone", "Mobile", "Fax", "E-mail")}}
	for _, c := range s.Contacts() {
		table.Rows = append(table.Rows, tabular.Texts(c.Post, c.Name, c.Direct, c.Phone, c.HolderPhone, c.Fax, c.Email))
	}
	switch format {
	case CSV:
		return tabular.WriteCSV(w, table)
	case XLSX:
		return tabular.WriteXLSX(w, table)
	default:
		return fmt.Errorf("contacts are written as csv or xlsx, not %q", format)
	}
}

type incidentExport struct {
	Summary
	Reference string `json:"reference"`
	Stage     string `json:"stage,omitempty"`
	// Details and a record's values are in the shape of a file of values.
	Details   map[string]json.RawMessage `json:"details"`
	Conflicts map[forms.Key][]string     `json:"conflicts,omitempty"`
	Records   []recordExport             `json:"records"`
	Log       []LogLine                  `json:"log"`
}

type recordExport struct {
	ID        RecordID                   `json:"id"`
	Reference string                     `json:"reference"`
	Form      string                     `json:"form"`
	State     State                      `json:"state"`
	Started   time.Time                  `json:"started"`
	Void      string                     `json:"void_reason,omitempty"`
	Values    map[string]json.RawMessage `json:"values"`
	Conflicts map[forms.Key][]string     `json:"conflicts,omitempty"`
	Revisions []revisionExport           `json:"revisions"`
}

type revisionExport struct {
	Name       string                     `json:"name"`
	Digest     string                     `json:"digest"`
	By         string                     `json:"by"`
	At         time.Time                  `json:"at"`
	Incomplete bool                       `json:"incomplete"`
	Values     map[string]json.RawMessage `json:"values"`
	Conflicts  map[forms.Key][]string     `json:"conflicts,omitempty"`
}

type jsonExport struct {
	out     *bufio.Writer
	between string
}

func startJSON(w io.Writer, now time.Time) *jsonExport {
	x := &jsonExport{out: bufio.NewWriter(w)}
	fmt.Fprintf(x.out, "{\n  \"format\": %d,\n  \"exported\": %q,\n  \"incidents\": [", exportVersion, isoTime(now))
	return x
}

func (x *jsonExport) add(in *Incident, records []*Record) error {
	whole := incidentExport{Summary: in.Summary, Reference: in.Reference, Stage: in.stageNow(), Records: []recordExport{}, Log: in.Log()}
	whole.Details, whole.Conflicts = in.Sheet.Form.Export(in.Sheet.Answers)
	for _, r := range records {
		one := recordExport{ID: r.ID, Reference: r.Reference, Form: r.Form.ID, State: r.State, Started: r.Started, Void: r.Voided.Text, Revisions: []revisionExport{}}
		one.Values, one.Conflicts = r.Form.Export(r.Answers)
		for _, v := range r.Revisions {
			values, conflicts := r.Form.Export(v.Answers)
			one.Revisions = append(one.Revisions, revisionExport{v.Name, v.Digest, v.By, v.At, v.Incomplete, values, conflicts})
		}
		whole.Records = append(whole.Records, one)
	}
	var text strings.Builder
	encoder := json.NewEncoder(&text)
	encoder.SetEscapeHTML(false)
	encoder.SetIndent("    ", "  ")
	if err := encoder.Encode(whole); err != nil {
		return err
	}
	_, err := fmt.Fprintf(x.out, "%s\n    %s", x.between, strings.TrimSpace(text.String()))
	x.between = ","
	return err
}

func (x *jsonExport) finish() error {
	fmt.Fprint(x.out, "\n  ]\n}\n")
	return x.out.Flush()
}

func (in *Incident) stageNow() string {
	if in.Stage == nil {
		return ""
	}
	return in.Stage.Title
}

func isoTime(at time.Time) string {
	if at.IsZero() {
		return ""
	}
	return at.Format(time.RFC3339)
}
