package app

import (
	"errors"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strings"

	"watchbook/forms/scan"
	"watchbook/store"
)

// MaxScanSize is the most that Scan reads in all, in bytes.
const MaxScanSize = 64 << 20

// Scanned is what was found in a pile of pages.
type Scanned struct {
	Records []ScannedRecord
	// Codes are the small codes of the pages whose data sheet was not read.
	Codes []PageCode
	// Missing has a sentence for each data sheet that was not read whole or was refused, and Warnings for each page.
	Missing, Warnings []string
}

// ScannedRecord is one data sheet that was read.
type ScannedRecord struct {
	// Record has its Copy set, unless the journal already had the revision.
	Record   *Record
	Revision *Revision
	// Fresh is false if this station had it already.
	Fresh bool
	// Signer is the name of a station of the team, or else a short id.
	Signer string
	Known  bool
	// Says tells a person all of this, and whether the revision is current.
	Says string
}

// Scan reads received TIFF, PNG, JPEG and scanned PDF files as one pile of
// pages, and keeps each record that it finds: for the team if its signer is
// one of the team's stations, and otherwise on this station until Adopt.
// Finding no code of Watchbook's is an error.
func (s *Station) Scan(files ...io.Reader) (*Scanned, error) {
	if s.Locked() {
		return nil, ErrLocked
	}
	result, err := scan.Read(files...)
	if err != nil {
		return nil, err
	}
	found := &Scanned{Warnings: result.Warnings}
	for _, sheet := range result.Incomplete {
		found.Missing = append(found.Missing, sheet.String())
	}
	var read []string
	for _, content := range result.Contents {
		p, err := readPaper(content)
		if err != nil {
			found.Missing = append(found.Missing, fmt.Sprintf("A data sheet was refused: %v.", err))
			continue
		}
		record, err := s.takePaper(p, content)
		if err != nil {
			return nil, err
		}
		found.Records, read = append(found.Records, record), append(read, record.Record.code(p.Revision))
	}
	for _, text := range result.Codes {
		if code, err := s.CheckCode(text); err == nil && !slices.Contains(read, text) {
			found.Codes = append(found.Codes, code)
		} else if err != nil && !errors.Is(err, errNotOurCode) {
			found.Missing = append(found.Missing, fmt.Sprintf("A page's code was refused: %v.", err))
		}
	}
	if len(found.Records)+len(found.Codes)+len(found.Missing) == 0 {
		return nil, errors.New(joinKnown(" ", append([]string{"no code of Watchbook's was found. Scan the whole page at 200 dots an inch or more, or ask for it again."}, found.Warnings...)...))
	}
	return found, nil
}

func (s *Station) takePaper(p paperRevision, content []byte) (found ScannedRecord, err error) {
	if found.Fresh, err = s.keepPaper(p, content); err != nil {
		return found, err
	}
	if found.Record, err = s.recordOfPaper(p.entry); err != nil {
		return found, err
	}
	r := found.Record
	found.Revision = p.Revision
	found.Signer, found.Known = s.signer(p.entry.Station)
	standing := "The journal already has it, signed by " + found.Signer + "."
	if r.Copy != nil {
		standing = r.Copy.Says()
	}
	found.Says = fmt.Sprintf("%s. %s", parcel{record: r, revision: p.Revision}.subject(), standing)
	if code, err := s.CheckCode(r.code(p.Revision)); err == nil && code.State != CodeCurrent && code.State != CodeUnknown {
		found.Says += " " + code.Says
	}
	return found, nil
}

// CodeState is what this station knows of the revision on a page.
type CodeState string

// The answers of CheckCode.
const (
	CodeCurrent    CodeState = "current"
	CodeSuperseded CodeState = "superseded"
	// CodeDisputed means that another station issued a revision of the same number.
	CodeDisputed CodeState = "disputed"
	CodeVoid     CodeState = "void"
	CodeUnknown  CodeState = "unknown"
)

// PageCode is the answer to the small code on an issued page.
type PageCode struct {
	Reference string    `json:"reference"`
	Revision  string    `json:"revision"`
	State     CodeState `json:"state"`
	// Record is zero if this station does not have it.
	Record RecordID `json:"record,omitzero"`
	Says   string   `json:"says"`
}

// codeFormat starts the small code on an issued page, and carries its version.
const codeFormat = "WB1"

var (
	pageCode      = regexp.MustCompile(`^` + codeFormat + `:([^:]{1,60}):(\d{1,9}-\w{1,16}):(\w{1,64})$`)
	newerPageCode = regexp.MustCompile(`^WB([2-9]|[1-9]\d+):`)
	errNotOurCode = errors.New("it is not the code of a Watchbook page, which starts with " + codeFormat)
)

func (r *Record) code(v *Revision) string {
	return fmt.Sprintf("%s:%s:%s:%s", codeFormat, r.Reference, v.Name, v.Digest)
}

// CheckCode says whether the revision that a page's small code names is still current.
func (s *Station) CheckCode(text string) (PageCode, error) {
	text = strings.ToUpper(strings.TrimSpace(text))
	parts := pageCode.FindStringSubmatch(text)
	if newerPageCode.MatchString(text) {
		return PageCode{}, store.ErrNewerFormat
	} else if parts == nil {
		return PageCode{}, errNotOurCode
	}
	code := PageCode{Reference: parts[1], Revision: parts[2], State: CodeUnknown}
	name := fmt.Sprintf("Revision %s of %s", code.Revision, code.Reference)
	records, err := s.recordsWith(code.Reference)
	var shown *Revision
	for _, r := range records {
		for _, v := range r.Revisions {
			if strings.EqualFold(r.code(v), text) {
				shown, code.Record = v, r.ID
			}
		}
	}
	if shown == nil {
		code.Says = name + " is not on this station, so whether it is current is not known. Sync, or ring the sender."
		return code, err
	}
	code.State, code.Says = standingAmong(shown, records)
	if code.Says = name + " " + code.Says; code.State == CodeCurrent {
		code.Says += " " + s.Status().SyncState(s.Now()) + "."
	}
	return code, err
}

// recordsWith lists the journal's record with a reference, and its copies from paper.
func (s *Station) recordsWith(reference string) ([]*Record, error) {
	records, err := s.PaperCopies()
	records = slices.DeleteFunc(records, func(r *Record) bool { return !strings.EqualFold(r.Reference, reference) })
	if r, missing := s.Lookup(reference); missing == nil && r.Copy == nil {
		records = append(records, r)
	}
	return records, err
}

// standingAmong lets a stranger's revision outdate only that stranger's own.
func standingAmong(shown *Revision, records []*Record) (CodeState, string) {
	newest, rival, changed, synced := shown, (*Revision)(nil), false, false
	for _, r := range records {
		if r.State == Void {
			return CodeVoid, "is VOID: " + r.Voided.Text
		}
		for _, v := range r.Revisions {
			synced = synced || v == shown && r.Copy == nil
			changed = changed || v == shown && r.State == Draft
			switch {
			case r.Copy != nil && r.Copy.Unverified && v.entry.Station != shown.entry.Station:
			case v.Number > newest.Number:
				newest = v
			case v.Number == shown.Number && v != shown:
				rival = v
			}
		}
	}
	switch {
	case newest != shown:
		return CodeSuperseded, fmt.Sprintf("is SUPERSEDED by revision %s.", newest.Name)
	case rival != nil:
		return CodeDisputed, fmt.Sprintf("is DISPUTED: revision %s was issued beside it.", rival.Name)
	case !synced:
		return CodeUnknown, "is known here only from paper, so whether it is current is not known. Ring the sender."
	case changed:
		return CodeCurrent, "is the last that this station knows of, but the record has changes that are not yet issued."
	}
	return CodeCurrent, "is current, as far as this station knows."
}
