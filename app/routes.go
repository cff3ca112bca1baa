package app

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"watchbook/forms"
	"watchbook/sync/route"
)

// RouteKind describes one kind of route, so that a screen can ask for its settings.
type RouteKind struct {
	ID     string       `json:"id"`
	Title  string       `json:"title"`
	About  string       `json:"about"`
	Fields []RouteField `json:"fields"`
}

// RouteField is one setting of a route.
type RouteField struct {
	ID    string `json:"id"`
	Label string `json:"label"`
	// Hint is an example, and never a default.
	Hint string `json:"hint,omitempty"`
	// Choices, where set, are the only answers. The first applies if none is given.
	Choices  []forms.Choice `json:"choices,omitempty"`
	Required bool           `json:"required,omitempty"`
	// Secret text is hidden as it is typed, and never given back. Long text has several lines.
	Secret bool `json:"secret,omitempty"`
	Long   bool `json:"long,omitempty"`
}

// RouteKinds lists the kinds of route that can be set up. Sending by hand needs none.
func RouteKinds() []RouteKind {
	server := func(label, hint string) RouteField {
		return RouteField{ID: "server", Label: label, Hint: hint, Required: true}
	}
	format := func(choices ...forms.Choice) RouteField {
		return RouteField{ID: "format", Label: "Send as", Choices: choices}
	}
	var (
		pdf, tiff = forms.Choice{ID: string(route.PDF), Label: "PDF"}, forms.Choice{ID: string(route.TIFF), Label: "TIFF"}
		user      = RouteField{ID: "user", Label: "User name"}
		password  = RouteField{ID: "password", Label: "Password", Secret: true}
		authority = RouteField{ID: "ca", Label: "Certificate to trust, if it is your own", Hint: "-----BEGIN CERTIFICATE-----", Long: true}
		mailer    = server("Mail server", "mail.example.org:587")
		from      = RouteField{ID: "from", Label: "Mail comes from", Hint: "tower@example.org", Required: true}
		security  = RouteField{ID: "security", Label: "Encryption", Choices: []forms.Choice{
			{ID: string(route.StartTLS), Label: "STARTTLS"}, {ID: string(route.TLS), Label: "TLS"}, {ID: string(route.Clear), Label: "None"},
		}}
	)
	// Recipients get the first kind that can reach them, so those that confirm come first.
	return []RouteKind{
		{string(route.HylaFAX), "HylaFAX server", "Faxes, and says whether each went through.",
			[]RouteField{server("Server", "fax.example.org"), user, password, format(tiff, pdf)}},
		{string(route.FaxOut), "Network fax (IPP FaxOut)", "Faxes through an office machine, and says whether each went through.",
			[]RouteField{server("Address", "ipps://fax.example.org/ipp/faxout"), user, password, authority}},
		{string(route.MailToFax), "Mail to fax", "Faxes through a gateway. Whether a fax went through is never known.",
			[]RouteField{mailer, security, user, password, from, {ID: "template", Label: "The gateway's address", Hint: "{digits}@fax.example.org", Required: true}, format(pdf, tiff), authority}},
		{string(route.Folder), "Watched folder", "Leaves files for fax software. Whether a fax went through is never known.",
			[]RouteField{
				{ID: "folder", Label: "Folder", Hint: "/srv/fax/out", Required: true}, {ID: "template", Label: "File name", Hint: "{number}_{id}"}, format(pdf, tiff),
				{ID: "side_file", Label: "Put the recipient in a .json file beside it", Choices: []forms.Choice{{ID: "no", Label: "No"}, {ID: yes, Label: "Yes"}}},
			}},
		{string(route.Mail), "Mail", "Sends the text with the PDF attached. Whether it arrived is never known.",
			[]RouteField{mailer, security, user, password, from, authority}},
		{string(route.Printer), "Printer (IPP)", "Prints through CUPS or on a network printer.",
			[]RouteField{server("Address", "ipp://printer.example.org/ipp/print"), user, password, authority}},
	}
}

func routeKind(id string) (RouteKind, error) {
	return pick("kind of route", id, RouteKinds(), func(k RouteKind) (string, string) { return k.ID, k.Title })
}

// Route is one of this station's ways to print, fax or mail. The team learns only its name and kind.
type Route struct {
	Name string `json:"name"`
	Kind string `json:"kind"`
	// Values are keyed by RouteField.ID. Those that a Station gives out have no password.
	Values map[string]string `json:"values"`
	// HasPassword is true if one is saved. Saving or testing a Route that has it
	// set, and no password among its Values, uses the saved one.
	HasPassword bool `json:"has_password"`
}

// routeTexts pairs the ids of fields with the settings that are plain text.
func routeTexts(s *route.Settings) map[string]*string {
	return map[string]*string{
		"server": &s.Server, "user": &s.User, "security": (*string)(&s.Security), "ca": &s.CA,
		"from": &s.From, "template": &s.Template, "format": (*string)(&s.Format), "folder": &s.Folder,
	}
}

// Routes lists this station's routes by name.
func (s *Station) Routes() (routes []Route, err error) {
	saved, err := s.box().Routes()
	for _, settings := range saved {
		r := Route{Name: settings.Name, Kind: string(settings.Kind), Values: map[string]string{}, HasPassword: settings.Password != ""}
		for id, text := range routeTexts(&settings) {
			if *text != "" {
				r.Values[id] = *text
			}
		}
		if settings.SideFile {
			r.Values["side_file"] = yes
		}
		routes = append(routes, r)
	}
	return routes, err
}

// Route finds one of this station's routes by its name, in any letter case.
func (s *Station) Route(name string) (Route, error) {
	routes, err := s.Routes()
	if err != nil {
		return Route{}, err
	}
	return pick("route", strings.TrimSpace(name), routes, func(r Route) (string, string) { return r.Name, r.Name })
}

func (k RouteKind) settings(values map[string]string) (route.Settings, error) {
	settings := route.Settings{Kind: route.Kind(k.ID)}
	for _, id := range slices.Sorted(maps.Keys(values)) {
		text := strings.TrimSpace(values[id])
		if text == "" {
			continue
		}
		field, err := pick("setting", id, k.Fields, func(f RouteField) (string, string) { return f.ID, f.ID })
		if err != nil {
			return settings, err
		}
		if field.Choices != nil {
			choice, err := pick(field.ID, text, field.Choices, func(c forms.Choice) (string, string) { return c.ID, c.Label })
			if err != nil {
				return settings, err
			}
			text = choice.ID
		}
		switch plain := routeTexts(&settings)[field.ID]; {
		case plain != nil:
			*plain = text
		case field.Secret:
			settings.Password = route.Secret(values[id])
		default:
			settings.SideFile = text == yes
		}
	}
	return settings, nil
}

func (s *Station) routeSettings(r Route) (route.Settings, error) {
	kind, err := routeKind(r.Kind)
	if err != nil {
		return route.Settings{}, err
	}
	settings, err := kind.settings(r.Values)
	if err != nil {
		return settings, err
	}
	settings.Name = strings.TrimSpace(r.Name)
	saved, err := s.box().Routes()
	if err != nil {
		return settings, err
	}
	for _, old := range saved {
		if !strings.EqualFold(old.Name, settings.Name) {
			continue
		}
		settings.Name = old.Name
		if !r.HasPassword || settings.Password != "" || old.Password == "" || settings.User == "" {
			break
		}
		// Whoever can edit a route must not be able to have its password sent elsewhere.
		if old.Server != settings.Server || old.CA != settings.CA {
			return settings, errors.New("the server has changed, so give the password again")
		}
		settings.Password = old.Password
	}
	return settings, settings.Check()
}

// SetRoute adds a route, or replaces the one of that name. Jobs that wait for it are tried again at once.
func (s *Station) SetRoute(r Route) error {
	if s.Locked() {
		return ErrLocked
	}
	settings, err := s.routeSettings(r)
	if err != nil {
		return fmt.Errorf("the route was not saved: %w", err)
	}
	defer s.status.raise()
	return s.box().SetRoute(settings)
}

// TestRoute goes as far as it can without sending anything, and says what it found. The route need not be saved.
func (s *Station) TestRoute(ctx context.Context, r Route) (found string, err error) {
	settings, err := s.routeSettings(r)
	if err != nil {
		return "", err
	}
	return route.Sender{Settings: settings, Now: s.options.Now}.Test(ctx)
}

// RemoveRoute takes a route from this station. The jobs that wait for it fail.
func (s *Station) RemoveRoute(name string) error {
	// A route that cannot be read is still removed by its exact name.
	if r, err := s.Route(name); err == nil {
		name = r.Name
	}
	defer s.status.raise()
	return s.box().RemoveRoute(name)
}
