package app

import (
	"errors"
	"fmt"

	"github.com/fxamacker/cbor/v2"

	"watchbook/forms"
	"watchbook/forms/page"
	"watchbook/store"
)

// paperFormat is the first byte of a data sheet's content.
const paperFormat = 1

// onPaper follows that byte. The definition goes too, so that the sheet opens on a station that never had the pack.
type onPaper struct {
	Revision   []byte `cbor:"1,keyasint"`
	Definition []byte `cbor:"2,keyasint"`
}

// PagesWithDataSheet is Pages, and then the whole signed revision in codes that Scan reads back.
func (s *Station) PagesWithDataSheet(r *Record, v *Revision, paper page.Paper) (*page.Pages, error) {
	if s.Locked() {
		return nil, fmt.Errorf("%w, and cannot sign a data sheet until it is unlocked", ErrLocked)
	}
	if v == nil {
		v = r.Current()
	}
	switch {
	case r.State == Void:
		return nil, errors.New("a void record has no data sheet, since the codes would not say that it is void")
	case v == nil:
		return nil, errors.New("only an issued revision has a data sheet: issue the record first")
	}
	pages, err := s.Pages(r, v, paper)
	if err != nil {
		return nil, err
	}
	content, err := s.paperContent(r, v)
	if err != nil {
		return nil, err
	}
	sheet, err := page.DataSheet(content, r.headingBeside(v), paper)
	if err != nil {
		return nil, fmt.Errorf("the record does not fit a data sheet, so send it without one: %w", err)
	}
	return page.Join(pages, sheet), nil
}

func (s *Station) paperContent(r *Record, v *Revision) ([]byte, error) {
	definition, err := s.encodedDefinition(r, v)
	if err != nil {
		return nil, err
	}
	body, err := cbor.Marshal(onPaper{v.entry.Bytes(), definition})
	return append([]byte{paperFormat}, body...), err
}

// encodedDefinition gives the very bytes that the revision names by their hash.
func (s *Station) encodedDefinition(r *Record, v *Revision) ([]byte, error) {
	if r.Copy != nil {
		return r.Copy.definitions[v.frozen.Form], nil
	}
	entries, err := s.store.Subject(teamScope, v.frozen.Form.subject())
	for _, e := range entries {
		if hashOf(e.Body) == v.frozen.Form {
			return e.Body, nil
		}
	}
	return nil, errors.Join(errNoDefinition, err)
}

// paperRevision is a data sheet's content, with its signature checked.
type paperRevision struct {
	*Revision
	definition *forms.Definition
	encoded    []byte
}

func readPaper(content []byte) (p paperRevision, err error) {
	var body onPaper
	switch {
	case len(content) > 0 && content[0] > paperFormat:
		return p, store.ErrNewerFormat
	case len(content) == 0 || content[0] != paperFormat || cborDecoding.Unmarshal(content[1:], &body) != nil:
		return p, errors.New("it does not hold a record")
	}
	e, err := store.ParseEntry(body.Revision)
	if err != nil {
		return p, err
	}
	revisions, err := readRevisions(store.Fold([]*store.Entry{e}))
	if err != nil || len(revisions) != 1 || e.Scope == teamScope || e.Scope == e.Subject {
		return p, errors.New("it does not hold an issued revision")
	}
	p.Revision, p.encoded = revisions[0], body.Definition
	if hashOf(p.encoded) != p.frozen.Form {
		return p, errors.New("its form is not the one that was signed: it was altered")
	}
	if p.definition, err = forms.DecodeDefinition(p.encoded); err != nil {
		return p, err
	}
	return p, p.check()
}

// check refuses what no pack could have held, since anyone can sign a sheet.
func (p paperRevision) check() error {
	form := p.definition.Form
	if form == nil {
		return errors.New("it names no form")
	}
	const most = 200
	sound := func(f *forms.Field) bool { return f.Width >= 0 && f.Width <= most && f.Lines >= 0 && f.Lines <= most }
	for _, field := range form.Fields() {
		ok := sound(field) && len(field.Columns) <= most
		for i := range field.Columns {
			ok = ok && sound(&field.Columns[i])
		}
		if other := form.Field(field.DiffersFrom); other != nil {
			ok = ok && field.Kind == forms.SignOff && other.Kind == forms.SignOff
		}
		if !ok {
			return fmt.Errorf("its form is damaged at %q", field.ID)
		}
	}
	for key := range p.Answers {
		if form.FieldAt(key) == nil {
			return fmt.Errorf("it answers %q, which its form does not ask", key)
		}
	}
	return nil
}
