package route

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"net"
	"net/textproto"
	"regexp"
	"strconv"
	"strings"
)

// hylafax speaks to hfaxd. Its point of no return is JSUBM: until then a job is suspended.
type hylafax struct{ Sender }

var (
	passivePort  = regexp.MustCompile(`\d+,\d+,\d+,\d+,(\d{1,3}),(\d{1,3})\b`)
	extendedPort = regexp.MustCompile(`\|\|\|(\d{1,5})\|`)
	storedName   = regexp.MustCompile(`FILE: ([0-9A-Za-z_./-]+)`)
	newJobID     = regexp.MustCompile(`jobid: (\d+)`)
	jobNumber    = regexp.MustCompile(`^\d+$`)
)

func quoted(text string) string {
	return `"` + strings.NewReplacer(`\`, `\\`, `"`, `\"`).Replace(text) + `"`
}

func (s Settings) user() string { return cmp.Or(s.User, "watchbook") }

// faxSession is a control connection. After its first failure every call does nothing, and err says why.
type faxSession struct {
	hylafax
	link *link
	text *textproto.Conn
	err  error
}

func (h hylafax) login(ctx context.Context) (*faxSession, error) {
	at, _ := h.Settings.endpoint()
	l, err := h.dial(ctx, at.address())
	if err != nil {
		return nil, err
	}
	f := &faxSession{hylafax: h, link: l, text: textproto.NewConn(l)}
	f.reply(220)
	f.do(230, "USER "+quoted(h.Settings.user()))
	if f.code() == 331 && h.Settings.Password != "" {
		f.err = nil
		f.do(230, "PASS "+quoted(string(h.Settings.Password)))
	}
	if code := f.code(); code == 331 || code >= 500 {
		f.err = refusedLogin(HylaFAX)
	}
	if f.err != nil {
		_ = l.Close()
		return nil, f.failure()
	}
	return f, nil
}

func (f *faxSession) close() {
	_ = f.text.PrintfLine("QUIT")
	_ = f.link.Close()
}

// do sends a command and gives the reply, whose code must start with the digits of want.
func (f *faxSession) do(want int, command string) string {
	if f.err == nil {
		f.err = f.text.PrintfLine("%s", command)
	}
	return f.reply(want)
}

func (f *faxSession) reply(want int) (text string) {
	if f.err == nil {
		_, text, f.err = f.text.ReadResponse(want)
		f.err = cmp.Or(f.link.broken, f.err)
	}
	return text
}

// find picks values out of a reply. The patterns admit nothing that could end a command.
func (f *faxSession) find(pattern *regexp.Regexp, reply string) []string {
	if match := pattern.FindStringSubmatch(reply); match != nil {
		return match[1:]
	}
	f.err = cmp.Or(f.err, errors.New("the reply cannot be read"))
	return make([]string, pattern.NumSubexp())
}

// code is that of the reply that stopped the session, or 0.
func (f *faxSession) code() int {
	if reply := new(textproto.Error); errors.As(f.err, &reply) {
		return reply.Code
	}
	return 0
}

func (f *faxSession) failure() error {
	reply := new(textproto.Error)
	switch {
	case !errors.As(f.err, &reply):
		return f.err
	case reply.Code >= 500:
		return refuse("The fax server refused it (%d %s). Ask whoever looks after the server.", reply.Code, reply.Msg)
	}
	return later("The fax server cannot take it just now (%d %s).", reply.Code, reply.Msg)
}

// transfer runs a command that has a data connection, and gives its first reply.
// Only the port is taken from the server: the host is always the one already reached.
func (f *faxSession) transfer(ctx context.Context, command string, use func(*link) error) string {
	var port int
	if strings.Contains(f.link.peer(), ":") {
		port, _ = strconv.Atoi(f.find(extendedPort, f.do(229, "EPSV"))[0])
	} else {
		for _, part := range f.find(passivePort, f.do(227, "PASV")) {
			n, _ := strconv.Atoi(part)
			port = port<<8 + n
		}
	}
	if f.err == nil && (port < 1024 || port > 65535) {
		f.err = refuse("The fax server asked for the document on port %d, which is not one for data. Ask whoever looks after the server.", port)
	}
	if f.err != nil {
		return ""
	}
	data, err := f.dial(ctx, net.JoinHostPort(f.link.peer(), strconv.Itoa(port)))
	if err != nil {
		f.err = later("The fax server answers, but its data port does not. A firewall may be in the way.")
		return ""
	}
	opening := f.do(1, command)
	if f.err == nil {
		f.err = use(data)
	}
	_ = data.Close()
	f.reply(226)
	return opening
}

func (h hylafax) test(ctx context.Context) (string, error) {
	f, err := h.login(ctx)
	if err != nil {
		return "", err
	}
	defer f.close()
	var status []byte
	f.transfer(ctx, "LIST status", func(data *link) (err error) {
		status, err = io.ReadAll(data)
		return err
	})
	if f.err != nil {
		return "", f.failure()
	}
	if strings.Contains(string(status), "Not running") {
		return "", later("The fax server accepted the login, but its scheduler is not running. Start faxq there.")
	}
	found := "The fax server accepted the login."
	if !strings.Contains(string(status), "Modem ") {
		found += " It lists no modem, so faxes may only wait there."
	}
	if h.Settings.Password != "" && !net.ParseIP(f.link.peer()).IsLoopback() {
		found += " HylaFAX has no encryption: use a password that guards nothing else."
	}
	return found + " It says: " + string(status), nil
}

func (h hylafax) send(ctx context.Context, to Recipient, doc Document, commit func() error) (string, error) {
	f, err := h.login(ctx)
	if err != nil {
		return "", err
	}
	defer f.close()
	stored := f.upload(ctx, doc)
	job := f.find(newJobID, f.do(200, "JNEW"))[0]
	size := []string{"PAGEWIDTH 210", "PAGELENGTH 297"}
	if doc.Letter {
		size = []string{"PAGEWIDTH 216", "PAGELENGTH 279"}
	}
	user := quoted(h.Settings.user())
	for _, parameter := range append(size,
		"FROMUSER "+user, "NOTIFYADDR "+user, "NOTIFY none", "DIALSTRING "+quoted(to.Address), "JOBINFO "+quoted(doc.ID),
		"LASTTIME 000300", "MAXDIALS 12", "MAXTRIES 3", "VRES 196", "PAGECHOP none", "DOCUMENT "+stored,
	) {
		f.do(2, "JPARM "+parameter)
	}
	if f.err == nil {
		f.err = commit()
	}
	if f.err != nil {
		return "", f.failure()
	}
	if f.do(200, "JSUBM"); f.code() == 0 {
		return job, f.err
	}
	// hfaxd also says no when it merely missed the scheduler's answer. Only a
	// job that is not in the queue can be deleted, which settles it.
	declined := f.failure()
	f.err = nil
	if f.do(200, "JDELE "+job); f.err != nil {
		return "", doubt("The fax server reported a fault with job %s but may have queued it. Look at its queue before sending again.", job)
	}
	return "", declined
}

// upload stores the document on the server, and gives its name there.
func (f *faxSession) upload(ctx context.Context, doc Document) string {
	format := cmp.Or(f.Settings.Format, TIFF)
	var file []byte
	file, f.err = doc.file(format)
	f.do(200, "TYPE I")
	f.do(200, "FORM "+strings.ToUpper(string(format)))
	stored := f.find(storedName, f.transfer(ctx, "STOT", func(data *link) error {
		_, err := data.Write(file)
		return err
	}))[0]
	// To the server, a data connection that was cut looks like the end of the file.
	if size := f.do(213, "SIZE "+stored); f.err == nil && strings.TrimSpace(size) != strconv.Itoa(len(file)) {
		f.err = later("Only part of the document reached the fax server.")
	}
	return stored
}

func (h hylafax) poll(ctx context.Context, id, job string) (Result, error) {
	if !jobNumber.MatchString(job) {
		return forgotten(job), nil
	}
	f, err := h.login(ctx)
	if err != nil {
		return Result{}, err
	}
	defer f.close()
	if f.do(200, "JOB "+job); f.code() == 500 && strings.Contains(f.err.Error(), "does not exist") {
		return forgotten(job), nil
	}
	tag, state := f.do(213, "JPARM JOBINFO"), strings.TrimSpace(f.do(213, "JPARM STATE"))
	status := strings.TrimSpace(f.do(213, "JPARM STATUS"))
	switch {
	case f.err != nil:
		return Result{}, f.failure()
	case strings.TrimSpace(tag) != id:
		return forgotten(job), nil
	case state == "DONE" && status == "":
		return Result{Outcome: Delivered, Reason: "The fax server reports that the fax went through."}, nil
	case state == "DONE":
		// A status says why a job failed, so with one DONE is not word enough.
		return Result{Outcome: Unknown, Reason: fmt.Sprintf("The fax server finished the job with a remark (%s). Ask the recipient.", status)}, nil
	case state == "FAILED":
		return Result{Outcome: Failed, Reason: fmt.Sprintf("The fax server gave up (%s).", cmp.Or(status, "no reason given"))}, nil
	case status != "":
		return Result{Outcome: HandedOver, Reason: fmt.Sprintf("The fax server is still trying (%s).", status)}, nil
	}
	return Result{Outcome: HandedOver}, nil
}
