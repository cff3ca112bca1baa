package route

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"net/textproto"
	"slices"
	"strings"

	"github.com/wneessen/go-mail"
	"github.com/wneessen/go-mail/smtp"
)

// mailer speaks SMTP. Its point of no return is the dot that ends the message.
type mailer struct{ Sender }

func (m mailer) test(ctx context.Context) (string, error) {
	err := m.session(ctx, func(c *smtp.Client) error { return c.Mail("<" + m.Settings.From + ">") })
	if err != nil {
		return "", err
	}
	link, login := "over TLS", "accepted the login"
	if m.Settings.Security == Clear {
		link = "without encryption"
	}
	if m.Settings.User == "" {
		login = "was given no login"
	}
	return fmt.Sprintf("The mail server answered %s, %s, and takes mail from %s. It will say that it has a message, but not that it arrived.", link, login, m.Settings.From), nil
}

func (m mailer) send(ctx context.Context, to Recipient, doc Document, commit func() error) (reference string, err error) {
	if m.Settings.Kind == MailToFax {
		if to.Address = fill(m.Settings.Template, to.Address, doc.ID); !isMailAddress(to.Address) {
			return "", refuse("The route's template makes %q, which is not a mail address. Correct the template.", to.Address)
		}
	}
	err = m.session(ctx, func(c *smtp.Client) error {
		message, err := m.compose(to.Address, doc)
		if err != nil {
			return err
		}
		if err := c.Mail("<" + m.Settings.From + ">"); err != nil {
			return err
		}
		if err := c.Rcpt("<" + to.Address + ">"); err != nil {
			return err
		}
		reference, err = data(c.Text, message, commit)
		return err
	})
	return reference, err
}

// data is done by hand to get between the message and its dot, and to keep the server's reference.
func data(text *textproto.Conn, message []byte, commit func() error) (reference string, err error) {
	if err := text.PrintfLine("DATA"); err != nil {
		return "", err
	}
	if _, _, err := text.ReadResponse(354); err != nil {
		return "", err
	}
	body := text.DotWriter()
	if _, err := body.Write(message); err != nil {
		return "", err
	}
	if err := text.W.Flush(); err != nil {
		return "", err
	}
	if err := commit(); err != nil {
		return "", err
	}
	if err := body.Close(); err != nil {
		return "", err
	}
	_, reference, err = text.ReadResponse(2)
	return reference, err
}

func (m mailer) compose(to string, doc Document) ([]byte, error) {
	format, subject := PDF, oneLine(doc.Title, 200)
	if m.Settings.Kind == MailToFax {
		// Gateways read orders from the subject, and fax the body as a page that the cover did not count.
		format, subject, doc.Text = cmp.Or(m.Settings.Format, PDF), "", ""
	}
	file, err := doc.file(format)
	if err != nil {
		return nil, err
	}
	msg := mail.NewMsg(mail.WithNoDefaultUserAgent())
	msg.Subject(cmp.Or(subject, "Watchbook "+doc.ID))
	msg.SetMessageIDWithValue(doc.ID + "@" + domainOf(m.Settings.From))
	if m.Now != nil {
		msg.SetDateWithValue(m.Now())
	}
	msg.SetBodyString(mail.TypeTextPlain, strings.ToValidUTF8(doc.Text, "?"))
	var out bytes.Buffer
	err = errors.Join(msg.From(m.Settings.From), msg.To(to),
		msg.AttachReader(doc.ID+format.ending(), bytes.NewReader(file), mail.WithFileContentType(mail.ContentType(format.mediaType()))))
	if err == nil {
		_, err = msg.WriteTo(&out)
	}
	if err != nil {
		return nil, refuse("The mail could not be made: %v.", err)
	}
	return out.Bytes(), nil
}

func domainOf(address string) string { return address[strings.LastIndex(address, "@")+1:] }

// session logs in, does some work, and turns the server's refusals into verdicts.
func (m mailer) session(ctx context.Context, work func(*smtp.Client) error) error {
	at, _ := m.Settings.endpoint()
	l, conn, err := m.connect(ctx, at)
	if err != nil {
		return err
	}
	defer l.Close()
	c, err := smtp.NewClient(conn, at.host)
	if err == nil {
		err = m.greet(c, at)
	}
	if err == nil {
		err = work(c)
	}
	var reply *textproto.Error
	switch {
	case err == nil:
		_ = c.Text.PrintfLine("QUIT") // its answer changes nothing
		return nil
	case l.broken != nil:
		return l.broken
	case errors.As(err, &reply) && reply.Code/100 == 4:
		return later("The mail server cannot take it just now (%d %s).", reply.Code, reply.Msg)
	case errors.As(err, &reply) && reply.Code/100 == 5:
		return refuse("The mail server refused it (%d %s). Check the address and the route's settings.", reply.Code, reply.Msg)
	}
	return err
}

func (m mailer) greet(c *smtp.Client, at endpoint) error {
	if err := c.Hello(domainOf(m.Settings.From)); err != nil {
		return err
	}
	if at.security == StartTLS {
		if offered, _ := c.Extension("STARTTLS"); !offered {
			return refuse("The mail server does not offer STARTTLS. Check the port and the security in the route's settings.")
		}
		if err := c.StartTLS(m.tlsConfig(at)); err != nil {
			return err
		}
	}
	if m.Settings.User == "" {
		return nil
	}
	// By here the link is encrypted, or connect has seen that it stays on this machine.
	const protected = true
	var auth smtp.Auth
	switch _, offered := c.Extension("AUTH"); {
	case slices.Contains(strings.Fields(strings.ToUpper(offered)), "PLAIN"):
		auth = smtp.PlainAuth("", m.Settings.User, string(m.Settings.Password), at.host, protected)
	case slices.Contains(strings.Fields(strings.ToUpper(offered)), "LOGIN"):
		auth = smtp.LoginAuth(m.Settings.User, string(m.Settings.Password), at.host, protected)
	default:
		return refuse("The mail server takes no login by password. Clear the user name in the route's settings, or use another server.")
	}
	err := c.Auth(auth)
	if reply := new(textproto.Error); errors.As(err, &reply) && reply.Code/100 == 5 {
		return refusedLogin(m.Settings.Kind)
	}
	return err
}
