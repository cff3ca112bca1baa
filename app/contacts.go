package app

import (
	"fmt"
	"slices"
	"strings"

	"watchbook/forms"
)

// Contact is a post with the person and the numbers that hold it now.
type Contact struct {
	Post  string `json:"post"`
	About string `json:"about,omitempty"`
	Name  string `json:"name"`
	// Direct, Phone and HolderPhone are in the order to try them.
	Direct      string `json:"direct"`
	Phone       string `json:"phone"`
	HolderPhone string `json:"holder_phone"`
	Fax         string `json:"fax"`
	Email       string `json:"email"`
	// Release is "outside" or "media" where sending to it needs an approval.
	Release string `json:"release,omitempty"`

	skips []string
}

// Numbers lists the telephone numbers in the order to try them.
func (c Contact) Numbers() (numbers []string) {
	for _, n := range [][2]string{{"Direct ", c.Direct}, {"", c.Phone}, {"Holder ", c.HolderPhone}} {
		if n[1] != "" {
			numbers = append(numbers, n[0]+n[1])
		}
	}
	return numbers
}

func readContacts(sheet *Record) map[forms.RowID]Contact {
	table := sheet.Form.Field("posts")
	contacts := map[forms.RowID]Contact{}
	for _, row := range sheet.Form.TableRows(table, sheet.Answers) {
		// Two numbers in conflict are both worth trying.
		cell := func(column string) string {
			var texts []string
			for _, answer := range row.Cells[column] {
				texts = append(texts, strings.TrimSpace(answer.Text))
			}
			return joinKnown(" or ", texts...)
		}
		chosen := func(column string) []string {
			return table.Column(column).Read(table.Column(column).Gravest(row.Cells[column])).Chosen
		}
		c := Contact{
			Post: cell("post"), Name: cell("name"), Direct: cell("direct"), Phone: cell("phone"), HolderPhone: cell("holder_phone"),
			Fax: cell("fax"), Email: cell("email"), Release: strings.Join(chosen("release"), ""),
		}
		if len(row.Cells["skips"]) == 1 { // in a dispute, the post is alerted
			c.skips = chosen("skips")
		}
		contacts[forms.NamedRowID(c.Post)] = c
	}
	return contacts
}

func (t settings) contact(post forms.Post) Contact {
	c := t.Contacts[forms.NamedRowID(post.Name)]
	c.Post, c.About = post.Name, post.About
	return c
}

// Contact gives one of the procedure's posts, by its id.
func (in *Incident) Contact(post string) Contact {
	if i := slices.IndexFunc(in.posts, func(p forms.Post) bool { return p.ID == post }); i >= 0 {
		return in.team.contact(in.posts[i])
	}
	return in.team.contact(forms.Post{Name: post})
}

// Contacts lists the packs' posts, and then those that the team has added.
func (s *Station) Contacts() []Contact {
	team := s.settings.get()
	var contacts, added []Contact
	listed := map[forms.RowID]bool{}
	for _, post := range s.posts() {
		listed[forms.NamedRowID(post.Name)] = true
		contacts = append(contacts, team.contact(post))
	}
	for id, contact := range team.Contacts {
		if !listed[id] && contact.Post != "" {
			added = append(added, contact)
		}
	}
	slices.SortFunc(added, func(a, b Contact) int { return strings.Compare(a.Post, b.Post) })
	return append(contacts, added...)
}

// Shortfall is something that an incident would find missing.
type Shortfall struct {
	// Pack is the title of the pack that needs it, or empty if all do.
	Pack string `json:"pack,omitempty"`
	// Post is set for a missing number.
	Post string `json:"post,omitempty"`
	Text string `json:"text"`
}

// Readiness lists what is not set up: the posts with no number, before an incident finds them.
func (s *Station) Readiness() (missing []Shortfall) {
	team := s.settings.get()
	if s.Person().Name == "" {
		missing = append(missing, Shortfall{Text: "Nobody is named as on duty"})
	}
	for _, id := range []forms.Key{"organisation", "call_back"} {
		if team.text(id) == "" {
			missing = append(missing, Shortfall{Text: fmt.Sprintf("The setting %q is empty", team.sheet.Form.FieldAt(id).Label)})
		}
	}
	for _, gap := range team.sheet.Form.Gaps(team.sheet.Answers) {
		missing = append(missing, Shortfall{Text: gap.String()})
	}
	for _, pack := range s.Library() {
		if pack.Problem != "" {
			missing = append(missing, Shortfall{Pack: pack.Title, Text: pack.Problem})
		}
	}
	for _, pack := range s.Packs() {
		for _, post := range pack.Posts {
			c, called, faxed := team.contact(post), false, false
			for _, p := range pack.Procedures {
				called = called || slices.ContainsFunc(p.Lists, func(l forms.AlertList) bool {
					return slices.ContainsFunc(l.Rows, func(r forms.AlertRow) bool { return r.Post == post.ID })
				})
			}
			faxed = slices.ContainsFunc(pack.Forms, func(f *forms.Form) bool { return slices.Contains(f.SendTo, post.ID) })
			var lacks []string
			if called && len(c.Numbers()) == 0 {
				lacks = append(lacks, "no telephone number")
			}
			if faxed && c.Fax == "" && c.Email == "" {
				lacks = append(lacks, "no fax number or e-mail address")
			}
			if len(lacks) > 0 {
				missing = append(missing, Shortfall{Pack: pack.Title, Post: post.Name, Text: post.Name + " has " + strings.Join(lacks, ", and ")})
			}
		}
	}
	return missing
}
