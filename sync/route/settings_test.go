package route_test

import (
	"bytes"
	"encoding/json"
	"fmt"
	"log/slog"
	"strings"
	"testing"

	"watchbook/sync/route"
)

func TestCheckNamesWhatIsWrong(t *testing.T) {
	const host, from = "mail.example.org", "tower@example.org"
	for _, c := range []struct {
		want     string
		settings route.Settings
	}{
		{"", route.Settings{Kind: route.Mail, Server: host, From: from, User: "desk", Password: "sesame"}},
		{"", route.Settings{Kind: route.Mail, Server: host, From: from, Security: route.Clear}},
		{"", route.Settings{Kind: route.HylaFAX, Server: "[::1]:4559"}},
		{"", route.Settings{Kind: route.Printer, Server: "ipp://printer.example.org/ipp/print"}},
		{"not known", route.Settings{Kind: "pigeon"}},
		{"host name", route.Settings{Kind: route.Mail, From: from}},
		{"host name", route.Settings{Kind: route.HylaFAX, Server: "desk:sesame@" + host}},
		{"host name", route.Settings{Kind: route.HylaFAX, Server: host + ":70000"}},
		{"no login", route.Settings{Kind: route.Printer, Server: "ipp://desk:sesame@" + host + "/ipp/print"}},
		{"comes from", route.Settings{Kind: route.Mail, Server: host}},
		{"security", route.Settings{Kind: route.Mail, Server: host, From: from, Security: "ssl"}},
		{"in clear", route.Settings{Kind: route.Mail, Server: host, From: from, Security: route.Clear, User: "desk", Password: "sesame"}},
		{"in clear", route.Settings{Kind: route.FaxOut, Server: "ipp://" + host + "/ipp/faxout", User: "desk", Password: "sesame"}},
		{"one short line", route.Settings{Kind: route.HylaFAX, Server: host, User: "desk\r\nJKILL 1"}},
		{"not a certificate", route.Settings{Kind: route.Mail, Server: host, From: from, CA: "ca.pem"}},
		{"{digits}", route.Settings{Kind: route.MailToFax, Server: host, From: from, Template: "fax@example.org"}},
		{"whole path", route.Settings{Kind: route.Folder, Folder: "fax"}},
		{"plain file name", route.Settings{Kind: route.Folder, Folder: t.TempDir(), Template: "../{number}{id}"}},
		{"learn the number", route.Settings{Kind: route.Folder, Folder: t.TempDir(), Template: "{id}"}},
	} {
		c.settings.Name = "Route"
		err := c.settings.Check()
		if said := fmt.Sprint(err); (err == nil) != (c.want == "") || !strings.Contains(said, c.want) || strings.Contains(said, "sesame") {
			t.Errorf("%+v: got %v, want %q", c.settings, err, c.want)
		}
	}
}

func TestSettingsShowNoPassword(t *testing.T) {
	settings := route.Settings{Name: "Mail", Password: "sesame"}
	var shown bytes.Buffer
	fmt.Fprintf(&shown, "%v %+v %#v", settings, settings, settings)
	slog.New(slog.NewJSONHandler(&shown, nil)).Info("", "settings", settings, "password", settings.Password)
	if err := json.NewEncoder(&shown).Encode(settings); err != nil || strings.Contains(shown.String(), "sesame") {
		t.Fatal(&shown, err)
	}
}

func TestAnAddressIsReadOrRefused(t *testing.T) {
	for kind, cases := range map[route.Kind]map[string]string{
		route.HylaFAX: {
			" +1 (555) 01.00 ": "+15550100", "555-0100": "5550100", "+1 (0)555 0100": "+15550100",
			"": "", "5550100 ext 2": "", "5550100\"\r\nJSUBM": "", "555+0100": "",
		},
		route.Mail: {
			"o'neil+sar@example.org":       "o'neil+sar@example.org",
			"a@example.org, b@example.org": "", "a@example.org>\r\nRCPT TO:<b@example.org": "", "|run@example.org": "", "desk": "",
		},
	} {
		for typed, want := range cases {
			if got, err := kind.Address(typed); got != want || (err == nil) != (want != "") {
				t.Errorf("%q: got %q, %v", typed, got, err)
			}
		}
	}
}
