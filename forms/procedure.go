package forms

import "fmt"

// Procedure is what one kind of incident calls for.
type Procedure struct {
	ID    string `json:"id"`
	Title string `json:"title"`
	// About is the one line under the title on the home screen.
	About string `json:"about,omitempty"`
	// Order places it among its pack's procedures.
	Order int `json:"order,omitempty"`
	// StartsWith is the form that opens with the incident.
	StartsWith string   `json:"starts_with,omitempty"`
	Forms      []string `json:"forms,omitempty"`
}

func (p *Procedure) check(c *checker, pack *Pack) {
	c.id("$", p.ID, map[string]bool{})
	c.needs("$", "title", p.Title)
	for i, id := range p.Forms {
		if pack.Form(id) == nil {
			c.failf(fmt.Sprintf("$.forms[%d]", i), "there is no form %q: add it under forms/", id)
		}
	}
	oneOf(c, "$.starts_with", p.StartsWith, p.Forms...)
}
