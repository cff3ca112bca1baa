package route

import (
	"cmp"
	"crypto/x509"
	"encoding/base64"
	"errors"
	"fmt"
	"net"
	"net/url"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"
)

// Security is how a link to a mail server is protected.
type Security string

const (
	// StartTLS is the default. A server that does not offer it is refused.
	StartTLS Security = "starttls"
	// TLS is encrypted from the first byte.
	TLS Security = "tls"
	// Clear is for a relay that needs no login, or one on this machine.
	Clear Security = "none"
)

// Format is a kind of file.
type Format string

// The formats that a fax route can be told to send.
const (
	PDF  Format = "pdf"
	TIFF Format = "tiff"
)

// Secret is text that is not shown when it is printed, logged or encoded.
type Secret string

const hidden = "(hidden)"

func (Secret) String() string { return hidden }

// GoString hides it from %#v.
func (Secret) GoString() string { return hidden }

// MarshalText hides it from encoders.
func (Secret) MarshalText() ([]byte, error) { return []byte(hidden), nil }

// Settings describe one route. A field that its kind does not use is ignored.
type Settings struct {
	// Name is what the team calls the route.
	Name string `json:"name"`
	Kind Kind   `json:"kind"`

	// Server is an ipp:// or ipps:// address for Printer and FaxOut, and
	// host or host:port for HylaFAX, Mail and MailToFax.
	Server string `json:"server,omitempty"`
	User   string `json:"user,omitempty"`
	// Password is left out of JSON, so that settings can be shown and exported.
	Password Secret   `json:"-"`
	Security Security `json:"security,omitempty"`
	// CA holds certificates in PEM that are trusted in place of the system's.
	CA string `json:"ca,omitempty"`

	// From is the address that mail comes from.
	From string `json:"from,omitempty"`
	// Template makes MailToFax's address, or Folder's file name without its
	// ending, from {number}, {digits} (the number without its +) and {id}.
	Template string `json:"template,omitempty"`
	// Format is TIFF by default for HylaFAX, and PDF for MailToFax and Folder.
	Format Format `json:"format,omitempty"`

	Folder string `json:"folder,omitempty"`
	// SideFile puts the recipient in a .json file beside each document.
	SideFile bool `json:"sideFile,omitempty"`
}

// Check names the first thing that is wrong, without using the network or the disk.
func (s Settings) Check() error {
	switch {
	case s.Name == "" || s.Name != oneLine(s.Name, 60):
		return errors.New("give the route a short name on one line, such as Tower fax")
	case !slices.Contains(kinds(), s.Kind):
		return fmt.Errorf("the kind %q is not known: use one of %v", s.Kind, kinds())
	case s.Format != "" && s.Format != PDF && s.Format != TIFF:
		return fmt.Errorf("the format %q is not known: use pdf or tiff", s.Format)
	case s.Kind == Folder:
		return s.checkFolder()
	case strings.ContainsFunc(s.User+string(s.Password), unicode.IsControl) || len(s.User) > 255:
		return errors.New("the user name and the password must each be one short line")
	case s.Password != "" && s.User == "":
		return errors.New("give the user name that goes with the password")
	case s.CA != "" && !x509.NewCertPool().AppendCertsFromPEM([]byte(s.CA)):
		return errors.New("the CA is not a certificate: paste the text that starts with -----BEGIN CERTIFICATE-----")
	case strings.Contains(s.CA, "PRIVATE KEY"):
		return errors.New("the CA holds a private key: paste only the certificate")
	}
	at, err := s.endpoint()
	switch {
	case err != nil:
		return err
	case s.Kind == HylaFAX:
		return nil // its protocol has no encryption to insist on
	case s.Password != "" && at.security == Clear && !at.local():
		return errors.New("the password would cross the network in clear: use ipps:// for IPP, and starttls or tls for mail")
	case s.Kind == Mail || s.Kind == MailToFax:
		return s.checkMail()
	}
	return nil
}

func (s Settings) checkMail() error {
	switch {
	case s.Security != "" && s.Security != StartTLS && s.Security != TLS && s.Security != Clear:
		return fmt.Errorf("the security %q is not known: use starttls, tls or none", s.Security)
	case !isMailAddress(s.From):
		return errors.New("give the address that mail comes from, such as tower@example.org")
	case s.User != "" && s.Password == "":
		return errors.New("give the password that goes with the user name")
	case s.Kind == MailToFax && (!namesNumber(s.Template) || !isMailAddress(fill(s.Template, "+15550100", "A"))):
		return errors.New("the template must be a mail address with {digits} or {number} in it, such as {digits}@fax.example.org")
	}
	return nil
}

var fileName = regexp.MustCompile(`^[0-9A-Za-z+#@_=(\[][0-9A-Za-z+#@_=()\[\]. -]*$`)

const longestFileName = 151

func (s Settings) nameTemplate() string { return cmp.Or(s.Template, "{number}_{id}") }

func (s Settings) checkFolder() error {
	template := s.nameTemplate()
	switch {
	case !filepath.IsAbs(s.Folder):
		return errors.New("give the whole path of the folder that the fax software watches")
	case !strings.Contains(template, "{id}") || len(fill(template, "0", "A")) > longestFileName || !fileName.MatchString(fill(template, "0", "A")):
		return errors.New("the template must be a plain file name with {id} in it, such as {number}_{id}")
	case !namesNumber(template) && !s.SideFile:
		return errors.New("the fax software would not learn the number: put {number} in the template, or turn the side file on")
	}
	return nil
}

// endpoint is where a server is, and how it is spoken to.
type endpoint struct {
	host, port, path string
	security         Security
}

func (e endpoint) address() string { return net.JoinHostPort(e.host, e.port) }

func (e endpoint) local() bool { return e.host == "localhost" || net.ParseIP(e.host).IsLoopback() }

// endpoint never repeats Server in an error: someone may have typed a password into it.
func (s Settings) endpoint() (endpoint, error) {
	if s.Kind == Printer || s.Kind == FaxOut {
		u, ok := parseServer(s.Server)
		if !ok || u.Scheme != "ipp" && u.Scheme != "ipps" || len(u.Path) < 2 {
			return endpoint{}, errors.New("give the server as an IPP address with its path and no login, such as ipp://printer.example.org/ipp/print")
		}
		at := endpoint{u.Hostname(), cmp.Or(u.Port(), "631"), u.EscapedPath(), Clear}
		if u.Scheme == "ipps" {
			at.security = TLS
		}
		return at, nil
	}
	u, ok := parseServer("//" + s.Server)
	if !ok || u.Path != "" {
		return endpoint{}, errors.New("give the server as a host name, with a port if need be, such as server.example.org:587")
	}
	if s.Kind == HylaFAX {
		return endpoint{host: u.Hostname(), port: cmp.Or(u.Port(), "4559"), security: Clear}, nil
	}
	security := cmp.Or(s.Security, StartTLS)
	usual := map[Security]string{StartTLS: "587", TLS: "465", Clear: "25"}
	return endpoint{host: u.Hostname(), port: cmp.Or(u.Port(), usual[security]), security: security}, nil
}

func parseServer(text string) (*url.URL, bool) {
	u, err := url.Parse(text)
	if err != nil || len(text) > 1000 || u.Hostname() == "" || u.User != nil || u.RawQuery != "" || u.Fragment != "" {
		return nil, false
	}
	port, err := strconv.ParseUint(cmp.Or(u.Port(), "1"), 10, 16)
	return u, err == nil && port > 0
}

// printable makes a server's words fit for the journal. A server may echo what
// it was sent, so the password goes in each shape that it has on the wire.
func (s Settings) printable(text string) string {
	if password := string(s.Password); password != "" {
		for _, wire := range []string{"\x00" + s.User + "\x00" + password, s.User + ":" + password, password} {
			text = strings.ReplaceAll(text, base64.StdEncoding.EncodeToString([]byte(wire)), hidden)
		}
		text = strings.NewReplacer(quoted(password), hidden, password, hidden).Replace(text)
	}
	return oneLine(text, 600)
}
