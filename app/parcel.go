package app

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"
	"unicode"

	"watchbook/forms"
	"watchbook/forms/page"
)

// coverForm is the cover for a fax bureau. Its send_to is the list that the bureau holds.
const (
	coverForm     = "fax-cover"
	coverPosition = "position"
	coverPages    = "pages"
	coverFax      = "bureau_fax"
)

// hiddenPassword stands for the bureau's password on any cover but the one that is sent.
const hiddenPassword = "(put in when sent)"

// parcel is all that one recipient gets.
type parcel struct {
	record    *Record
	revision  *Revision
	dataSheet bool

	bureau                                bool
	bureauFax, position, password, sender string
}

// subject is a mail's subject and a print job's name.
func (p parcel) subject() string {
	var exercise, standing string
	if p.record.Exercise || p.revision.frozen.Exercise {
		exercise = "EXERCISE"
	}
	if p.record.State == Void {
		standing = "VOID"
	} else if p.revision.Number > 1 {
		standing = "AMENDED"
	}
	return joinKnown(": ", exercise, standing, fmt.Sprintf("%s %s, revision %s", p.record.Title(), p.record.Reference, p.revision.Name))
}

func (s *Station) parcelPages(p parcel) (*page.Pages, error) {
	paper := s.Paper()
	pages, err := s.Pages(p.record, p.revision, paper)
	if err != nil {
		return nil, err
	}
	if p.dataSheet && p.record.State != Void {
		if pages, err = s.PagesWithDataSheet(p.record, p.revision, paper); err != nil {
			return nil, err
		}
	}
	if !p.bureau {
		return pages, nil
	}
	cover, err := s.coverPages(p, pages.Count(), paper)
	if err != nil {
		return nil, err
	}
	return page.Join(cover, pages), nil
}

func (s *Station) coverPages(p parcel, following int, paper page.Paper) (*page.Pages, error) {
	definition, err := s.Form(coverForm)
	if err != nil {
		return nil, err
	}
	team, answers := s.settings.get(), forms.Answers{}
	given := map[string]string{coverPosition: p.position, coverFax: p.bureauFax, coverPages: fmt.Sprintf("Cover + %d", following)}
	for _, field := range definition.Form.Fields() {
		text := cmp.Or(given[field.ID], team.text(forms.Key(field.Fact)), s.defaultAnswer(field, Person{Name: p.sender}).Text)
		if field.Kind == forms.Secret {
			text = cmp.Or(p.password, hiddenPassword)
		}
		if text != "" {
			answers[forms.Key(field.ID)] = []forms.Answer{{Text: text}}
		}
	}
	h := p.record.headingBeside(p.revision)
	h.Code, h.Incomplete = "", false // both are about the record's own pages
	return page.Record(definition.Form, answers, h, paper)
}

// bureauKey is the one local value that holds the bureau's passwords.
const bureauKey = "bureau"

type bureauAccounts struct {
	Usual     string            `json:"usual"`
	Passwords map[string]string `json:"passwords"`
}

// BureauPosition is a position with an account of its own at the fax bureau.
type BureauPosition struct {
	ID    string `json:"id"`
	Label string `json:"label"`
	// HasPassword is true if this station holds its password, and Usual if the station sends as it unless told otherwise.
	HasPassword bool `json:"has_password"`
	Usual       bool `json:"usual"`
}

func (s *Station) bureauAccounts() (bureauAccounts, error) {
	accounts := bureauAccounts{Passwords: map[string]string{}}
	saved, err := s.store.Local(bureauKey)
	if saved != nil && json.Unmarshal(saved, &accounts) != nil {
		return bureauAccounts{Passwords: map[string]string{}}, nil // so that it can be given again
	}
	return accounts, err
}

// BureauPositions lists the positions that the cover names. The bureau's name, number and list are team settings.
func (s *Station) BureauPositions() (positions []BureauPosition, err error) {
	definition, err := s.Form(coverForm)
	if err != nil {
		return nil, err
	}
	accounts, err := s.bureauAccounts()
	if field := definition.Form.Field(coverPosition); field != nil {
		for _, c := range field.Choices {
			positions = append(positions, BureauPosition{c.ID, c.Label, accounts.Passwords[c.ID] != "", accounts.Usual == c.ID})
		}
	}
	return positions, err
}

func (s *Station) bureauPosition(name string) (BureauPosition, error) {
	positions, err := s.BureauPositions()
	if err != nil {
		return BureauPosition{}, err
	}
	return pick("sending position", name, positions, func(p BureauPosition) (string, string) { return p.ID, p.Label })
}

// SetBureauPassword keeps a position's password on this station alone, and
// makes that position the usual one. An empty password is forgotten.
func (s *Station) SetBureauPassword(position, password string) error {
	if s.Locked() {
		return ErrLocked
	}
	p, err := s.bureauPosition(position)
	if err != nil {
		return err
	}
	if password = strings.TrimSpace(password); len(password) > 100 || strings.ContainsFunc(password, unicode.IsControl) {
		return errors.New("the password must be one short line")
	}
	s.sending.queuing.Lock()
	defer s.sending.queuing.Unlock()
	accounts, err := s.bureauAccounts()
	if err != nil {
		return err
	}
	if accounts.Passwords[p.ID] = password; password != "" {
		accounts.Usual = p.ID
	} else if delete(accounts.Passwords, p.ID); accounts.Usual == p.ID {
		accounts.Usual = cmp.Or(slices.Sorted(maps.Keys(accounts.Passwords))...)
	}
	saved, err := json.Marshal(accounts)
	if err != nil {
		return err
	}
	defer s.status.raise()
	return s.store.SetLocal(bureauKey, saved)
}

// bureauAccount gives a position's account or, for "", the usual one.
func (s *Station) bureauAccount(wanted string) (position, password string, err error) {
	accounts, err := s.bureauAccounts()
	position = cmp.Or(wanted, accounts.Usual)
	if password = accounts.Passwords[position]; password == "" && err == nil {
		err = fmt.Errorf("the sending station does not have the bureau's password for %s: set it there, or fax it by hand", cmp.Or(strings.ToUpper(position), "any position"))
	}
	return position, password, err
}
