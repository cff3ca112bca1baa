package route

import (
	"fmt"
	"regexp"
	"strings"
)

// Kind is the way in which a route sends.
type Kind string

// The kinds of route.
const (
	Printer   Kind = "printer"
	FaxOut    Kind = "ipp-fax"
	HylaFAX   Kind = "hylafax"
	Mail      Kind = "mail"
	MailToFax Kind = "mail-to-fax"
	Folder    Kind = "folder"
)

func kinds() []Kind { return []Kind{Printer, FaxOut, HylaFAX, Mail, MailToFax, Folder} }

// Faxes reports whether the kind's addresses are fax numbers.
func (k Kind) Faxes() bool { return k == FaxOut || k == HylaFAX || k == MailToFax || k == Folder }

// Confirms reports whether Poll can ever say more than HandedOver.
func (k Kind) Confirms() bool { return k == Printer || k == FaxOut || k == HylaFAX }

func (k Kind) farEnd() string {
	switch k {
	case Printer:
		return "printer"
	case Mail, MailToFax:
		return "mail server"
	case Folder:
		return "folder"
	default:
		return "fax server"
	}
}

var (
	faxNumber  = regexp.MustCompile(`^\+?[0-9]{2,20}$`)
	separators = strings.NewReplacer(" ", "", "-", "", ".", "", "(", "", ")", "")
	// This is narrower than the standard: no quotes or comments, and none of the
	// signs by which a server is told to relay or to run a program.
	mailAddress = regexp.MustCompile(`^[0-9A-Za-z_+][0-9A-Za-z_+=.'#&/-]*@[0-9A-Za-z]([0-9A-Za-z.-]*[0-9A-Za-z])?$`)
)

// Address is a typed address as a route of this kind uses it, or an error that
// says what to type instead. A printer has no address.
func (k Kind) Address(typed string) (string, error) {
	typed = strings.TrimSpace(typed)
	switch {
	case k == Mail:
		if !isMailAddress(typed) {
			return "", fmt.Errorf("%q is not a mail address: type one address, such as desk@example.org", typed)
		}
		return typed, nil
	case k.Faxes():
		number := typed
		if strings.HasPrefix(number, "+") {
			number = strings.Replace(number, "(0)", "", 1) // it is not dialled after a country code
		}
		if number = separators.Replace(number); !faxNumber.MatchString(number) {
			return "", fmt.Errorf("%q is not a fax number: type its digits, such as +1 555 0100", typed)
		}
		return number, nil
	}
	return "", nil
}

func isMailAddress(text string) bool {
	const longestName, longestDomain = 64, 190 // in the pattern, they would slow every start of the program
	name, domain, _ := strings.Cut(text, "@")
	return len(name) <= longestName && len(domain) <= longestDomain && mailAddress.MatchString(text) &&
		!strings.Contains(text, "..") && !strings.Contains(text, ".@")
}

// fill puts a checked number and id into a template.
func fill(template, number, id string) string {
	return strings.NewReplacer("{number}", number, "{digits}", strings.TrimPrefix(number, "+"), "{id}", id).Replace(template)
}

func namesNumber(template string) bool {
	return strings.Contains(template, "{number}") || strings.Contains(template, "{digits}")
}
