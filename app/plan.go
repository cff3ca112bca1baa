package app

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"watchbook/forms"
	"watchbook/forms/page"
	"watchbook/forms/procedure"
	"watchbook/sync/route"
)

// Plan is a Send before it is made. Unlike a snapshot it is the caller's own,
// to change and give to Send. It is not safe for concurrent use.
type Plan struct {
	Record RecordID `json:"record"`
	// Title has the record's title, reference and revision.
	Title    string `json:"title"`
	Revision string `json:"revision"`
	// Exercise means that Send wants ExerciseConfirmed, which a person must give in a step of its own.
	Exercise bool `json:"exercise"`
	// Warnings are sentences to show before sending. They stop nothing.
	Warnings []string `json:"warnings"`
	// Recipients are the record's own list, and then the printers.
	Recipients []*Recipient `json:"recipients"`

	ExerciseConfirmed bool `json:"-"`
	DataSheet         bool `json:"-"`
	// By defaults to the person on duty, Position to the sending station's usual one, and MaxAge to DefaultMaxAge.
	By       string        `json:"-"`
	Position string        `json:"-"`
	MaxAge   time.Duration `json:"-"`

	in       *Incident
	record   *Record
	network  network
	contacts []Contact
}

// Recipient is one line of a Plan. The caller sets Ticked, Way, Approval and Waiver.
type Recipient struct {
	Name   string `json:"name"`
	Ticked bool   `json:"ticked"`
	// Way is one of Ways, which has the best first.
	Way  Way   `json:"way"`
	Ways []Way `json:"ways"`
	// Note says why it is not ticked, or has no route.
	Note    string   `json:"note,omitempty"`
	Numbers []string `json:"numbers,omitempty"`
	// Bureau marks the fax bureau, and Printer a paper copy.
	Bureau  bool `json:"bureau,omitempty"`
	Printer bool `json:"printer,omitempty"`

	// Release is ReleaseOutside or ReleaseMedia where an approval is needed, and Needs says whose.
	Release string `json:"release,omitempty"`
	Needs   string `json:"needs,omitempty"`
	// Approval says who approved, and where that is written. Waiver is the reason for going without.
	Approval string `json:"-"`
	Waiver   string `json:"-"`

	posts []string
}

// The classes of recipient that need an approval.
const (
	ReleaseOutside = "outside"
	ReleaseMedia   = "media"
)

var releaseNeeds = map[string]string{
	ReleaseOutside: "It is an outside organisation. Record the written approval, or a reason for going without.",
	ReleaseMedia:   "It is the media. Record each approval that a release needs, or a reason for going without.",
}

func graverRelease(a, b string) string {
	if b == ReleaseMedia {
		return b
	}
	return cmp.Or(a, b)
}

// PlanSend offers an issued record's recipients, ticked and each with its best way. It writes nothing.
func (s *Station) PlanSend(id RecordID) (*Plan, error) {
	r, err := s.Record(id)
	if err != nil {
		return nil, err
	}
	if err := r.sendable(); err != nil {
		return nil, err
	}
	p := &Plan{Record: id, Warnings: []string{}, Recipients: []*Recipient{}, contacts: s.Contacts()}
	if p.in, err = s.Incident(id.Incident()); err != nil {
		return nil, err
	}
	if p.network, err = s.network(); err != nil {
		return nil, err
	}
	v := r.newest()
	p.record, p.Revision, p.Title, p.Exercise = r, v.Name, parcel{record: r, revision: v}.subject(), r.Exercise || v.frozen.Exercise
	if r.Current() == nil {
		p.Warnings = append(p.Warnings, fmt.Sprintf("It has changed since revision %s. The changes will not go until it is issued again.", v.Name))
	}
	if end := p.in.end(); end != "" && !r.Form.Notice {
		p.Warnings = append(p.Warnings, end+" This page does not say so.")
	}
	p.listPosts()
	s.offerBureau(p)
	p.recallEarlier()
	for _, printer := range p.network.printers() {
		p.Recipients = append(p.Recipients, &Recipient{Name: joinKnown(" at ", printer.Route, printer.Station), Printer: true, Way: printer, Ways: []Way{printer}})
	}
	return p, nil
}

func (r *Record) sendable() error {
	switch {
	case r.State == Void:
		return errors.New("the record is void, and is not sent")
	case len(r.Revisions) == 0:
		return errors.New("the record is a draft: issue it, and then send it")
	}
	return nil
}

func (p *Plan) addContact(c Contact, post string) *Recipient {
	to := &Recipient{Name: c.Post, Numbers: c.Numbers(), Release: c.Release, Needs: releaseNeeds[c.Release]}
	if post != "" {
		to.posts = []string{post}
	}
	to.Ways, to.Note = p.network.ways(c)
	to.Way = to.Ways[0]
	to.Ticked = to.Way.Address != ""
	p.Recipients = append(p.Recipients, to)
	return to
}

func (p *Plan) post(id string) *Recipient {
	return p.find(func(to *Recipient) bool { return !to.Bureau && slices.Contains(to.posts, id) })
}

func (p *Plan) find(fits func(*Recipient) bool) *Recipient {
	if i := slices.IndexFunc(p.Recipients, fits); i >= 0 {
		return p.Recipients[i]
	}
	return nil
}

// listPosts starts from the form's own list. One stand-down notice serves several
// procedures, so it goes to the posts of this one, and to all who heard of the incident.
func (p *Plan) listPosts() {
	in, form := p.in, p.record.Form
	standsDown := form.ID == procedure.StandDownList
	if standsDown {
		for _, row := range in.StandDown.Rows {
			p.addContact(in.Contact(row.Post), row.Post)
		}
	}
	for _, id := range form.SendTo {
		if p.post(id) != nil || form.ID == coverForm {
			continue
		}
		post := forms.Post{Name: id}
		if i := slices.IndexFunc(p.record.definition.Posts, func(p forms.Post) bool { return p.ID == id }); i >= 0 {
			post = p.record.definition.Posts[i]
		}
		if to := p.addContact(in.team.contact(post), id); standsDown && !in.alerts(id) {
			to.Ticked, to.Note = false, "It was not alerted in this incident."
		}
	}
}

func (in *Incident) alerts(post string) bool {
	return slices.ContainsFunc(in.Definition.Lists, func(l forms.AlertList) bool {
		return slices.ContainsFunc(l.Rows, func(r forms.AlertRow) bool { return r.Post == post })
	})
}

// offerBureau puts one fax to the bureau in the place of its list, where the page is for all of that list.
func (s *Station) offerBureau(p *Plan) {
	team := p.in.team
	cover, err := s.Form(coverForm)
	if err != nil || team.text(coverFax) == "" || !slices.Contains(p.in.Definition.Forms, coverForm) || p.record.Form.ID == coverForm {
		return
	}
	list := cover.Form.SendTo
	if len(list) == 0 || slices.ContainsFunc(list, func(post string) bool { return p.post(post) == nil }) {
		return
	}
	bureau := p.addContact(Contact{Post: cmp.Or(team.text("bureau"), "Fax bureau"), Fax: team.text(coverFax)}, "")
	p.Recipients = append([]*Recipient{bureau}, p.Recipients[:len(p.Recipients)-1]...)
	bureau.Bureau, bureau.posts = true, list
	if _, _, err := s.bureauAccount(""); err != nil && bureau.Way.station == p.network.self && bureau.Way.Route != ByHand {
		bureau.Ticked, bureau.Note = false, "This station does not have the bureau's password, so each post is sent its own copy."
	}
	if team.text("bureau_list") == "" {
		p.Warnings = append(p.Warnings, "The number of the list at the bureau is not in the settings, so the cover will not have it.")
	}
	for _, post := range list {
		to := p.post(post)
		bureau.Release = graverRelease(bureau.Release, to.Release)
		if bureau.Ticked {
			to.Ticked, to.Note = false, "It is on the bureau's list."
		}
	}
	bureau.Needs = releaseNeeds[bureau.Release]
}

// recallEarlier adds whoever was sent an earlier revision, and unticks those who have this one or will get it.
func (p *Plan) recallEarlier() {
	for _, j := range p.in.Jobs {
		if j.Record != p.Record || !j.live() || j.prints() {
			continue
		}
		to := p.find(func(to *Recipient) bool { return to.Name == j.To })
		if to == nil && !j.Bureau {
			to = p.addContact(j.contact, cmp.Or(j.posts...))
		}
		if to != nil && j.carries(p.Revision) {
			to.Ticked, to.Note = false, fmt.Sprintf("It has a job for this revision, which is %s.", j.State)
		}
	}
}

// Others lists the team's contacts that are not in the plan, and that Add can reach.
func (p *Plan) Others() []Contact {
	return slices.DeleteFunc(slices.Clone(p.contacts), func(c Contact) bool {
		return c.Fax+c.Email == "" || p.find(func(to *Recipient) bool { return to.Name == c.Post }) != nil
	})
}

// Add ticks a recipient, and puts it in the plan if it is not there. The text
// is a recipient's name, a post, "bureau", a fax number or a mail address.
func (p *Plan) Add(text string) (to *Recipient, err error) {
	if to, err = p.Find(text); err != nil {
		if to, err = p.addOther(strings.TrimSpace(text)); err != nil {
			return nil, err
		}
	}
	to.Ticked = true
	return to, nil
}

// Find gives the recipient that has a name or a post's id, or that is the "bureau".
func (p *Plan) Find(text string) (*Recipient, error) {
	return pick("recipient", strings.TrimSpace(text), p.Recipients, func(to *Recipient) (string, string) {
		if to.Bureau {
			return "bureau", to.Name
		}
		return cmp.Or(cmp.Or(to.posts...), to.Name), to.Name
	})
}

func (p *Plan) addOther(text string) (*Recipient, error) {
	postOf := func(c Contact) string {
		if i := slices.IndexFunc(p.in.posts, func(post forms.Post) bool { return post.Name == c.Post }); i >= 0 {
			return p.in.posts[i].ID
		}
		return ""
	}
	if c, err := pick("post", text, p.contacts, func(c Contact) (string, string) { return cmp.Or(postOf(c), c.Post), c.Post }); err == nil {
		return p.addContact(c, postOf(c)), nil
	}
	kind := route.HylaFAX
	if strings.Contains(text, "@") {
		kind = route.Mail
	}
	address, err := kind.Address(text)
	if err != nil {
		return nil, fmt.Errorf("%q is not a post, a fax number or a mail address", text)
	}
	// A contact's address is that contact, so typing it out is no way round an approval.
	c := contactAt(address, address)
	for _, known := range p.contacts {
		if known.has(address) && (c.Post == address || graverRelease(c.Release, known.Release) != c.Release) {
			c = known
		}
	}
	to := p.find(func(to *Recipient) bool { return to.Name == c.Post })
	if to == nil {
		to = p.addContact(c, postOf(c))
	}
	if i := slices.IndexFunc(to.Ways, func(w Way) bool { return strings.EqualFold(w.Address, address) }); i >= 0 {
		to.Way = to.Ways[i]
	}
	return to, nil
}

// PlanPages lays out what a recipient would get or, given nil, what any but the bureau would. The bureau's password is not shown.
func (s *Station) PlanPages(p *Plan, to *Recipient) (*page.Pages, error) {
	contents := parcel{record: p.record, revision: p.record.newest(), dataSheet: p.DataSheet, position: p.Position, sender: cmp.Or(p.By, s.Person().Name)}
	if to != nil && to.Bureau {
		contents.bureau, contents.bureauFax = true, to.Way.Address
		if to.Way.station == p.network.self {
			contents.position, _, _ = s.bureauAccount(p.Position) // the plan has said if there is no password
		}
	}
	return s.parcelPages(contents)
}
