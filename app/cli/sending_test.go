package cli_test

import (
	"bytes"
	"cmp"
	"encoding/base64"
	"encoding/json"
	"flag"
	"fmt"
	"io"
	"mime"
	"mime/multipart"
	"net/mail"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"watchbook/sync/route"
	"watchbook/sync/route/routetest"
)

// sendDesk is a data folder, worked through the program: this test binary's copy of it, or the one that WATCHBOOK_CLI names.
type sendDesk struct {
	t                *testing.T
	dir              string
	incident, record string
	// password must never be printed.
	password string
}

func newSendDesk(t *testing.T) *sendDesk { return &sendDesk{t: t, dir: t.TempDir()} }

func (d *sendDesk) path(name string) string { return filepath.Join(d.dir, name) }

func (d *sendDesk) check(err error) {
	d.t.Helper()
	if err != nil {
		d.t.Fatal(err)
	}
}

func (d *sendDesk) command(args ...string) *exec.Cmd {
	cmd := exec.Command(cmp.Or(os.Getenv("WATCHBOOK_CLI"), "watchbook-cli"), append([]string{"--data", d.path("data")}, args...)...)
	cmd.Env = append(os.Environ(), "XDG_CACHE_HOME="+d.path("cache"), "GORACE=atexit_sleep_ms=0")
	return cmd
}

func (d *sendDesk) try(args ...string) (stdout, stderr string, err error) {
	d.t.Helper()
	var out, messages bytes.Buffer
	cmd := d.command(args...)
	cmd.Stdout, cmd.Stderr = &out, &messages
	err = cmd.Run()
	if d.password != "" && strings.Contains(out.String()+messages.String(), d.password) {
		d.t.Errorf("%v printed the password", args)
	}
	return strings.TrimSpace(out.String()), messages.String(), err
}

func (d *sendDesk) run(args ...string) string {
	d.t.Helper()
	stdout, stderr, err := d.try(args...)
	if err != nil {
		d.t.Fatalf("%v: %v\n%s", args, err, stderr)
	}
	return stdout
}

func (d *sendDesk) write(name, text string) string {
	d.check(os.WriteFile(d.path(name), []byte(text), 0o600))
	return d.path(name)
}

func (d *sendDesk) issue(procedure, form string, values ...string) {
	d.run("duty", "Ana")
	d.incident = d.run("incident", "open", procedure)
	d.record = d.run("record", "new", form, "--incident", d.incident)
	d.run(append([]string{"record", "set", d.record}, values...)...)
	d.run("record", "issue", d.record, "--by", "Ana", "--incomplete")
}

func (d *sendDesk) setRoute(name string, s route.Settings) {
	args := []string{"routes", "set", name, "--kind", string(s.Kind), "server=" + s.Server, "user=" + s.User, "from=" + s.From, "security=" + string(s.Security), "ca=" + s.CA}
	if d.password = string(s.Password); d.password != "" {
		args = append(args, "--password-file", d.write("password", d.password+"\r\n"))
	}
	d.run(args...)
}

// page is the record as the route should send it.
func (d *sendDesk) page(kind route.Kind) []byte {
	path := d.path(map[bool]string{true: "page.tif", false: "page.pdf"}[kind == route.HylaFAX])
	d.run("record", "print", d.record, "-o", path)
	data, err := os.ReadFile(path)
	d.check(err)
	return data
}

type sendJob struct {
	ID, State, Reason string
	Alarm             bool
}

func (d *sendDesk) jobs() (jobs []sendJob) {
	d.check(json.Unmarshal([]byte(d.run("--json", "outbox", "list", "--incident", d.incident)), &jobs))
	return jobs
}

func (d *sendDesk) until(what string, done func() bool) {
	d.t.Helper()
	for giveUp := time.Now().Add(scriptPatience); !done(); time.Sleep(50 * time.Millisecond) {
		if time.Now().After(giveUp) {
			d.t.Fatalf("it never came true that %s: %v", what, d.jobs())
		}
	}
}

// serve starts a hub, and gives a function that kills it with no warning.
func (d *sendDesk) serve() (kill func()) {
	d.check(os.RemoveAll(d.path("data/run")))
	hub := d.command("serve", "--listen", "127.0.0.1:0")
	d.check(hub.Start())
	kill = func() { _, _ = hub.Process.Kill(), hub.Wait() }
	d.t.Cleanup(kill)
	d.until("the hub started", func() bool {
		_, err := os.Stat(d.path("data/run/address"))
		return err == nil
	})
	return kill
}

func eachSendServer(t *testing.T, test func(*sendDesk, *routetest.Server)) {
	t.Parallel()
	for name, start := range map[string]func(*testing.T) *routetest.Server{
		"cupsd": func(t *testing.T) *routetest.Server { return routetest.CUPS(t) },
		"hfaxd": func(t *testing.T) *routetest.Server { return routetest.HylaFAX(t).Server },
		"smtp":  func(t *testing.T) *routetest.Server { return routetest.Mail(t, route.StartTLS) },
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			server, d := start(t), newSendDesk(t)
			d.issue("sar", "rcc-alert", "flight=CPA101", "distress=Engine fire\r\nBcc: other@example.org\r\n.\r\nQUIT")
			d.setRoute("Out0", server.Settings)
			test(d, server)
		})
	}
}

// sendAddress is the nth recipient that a kind of route can reach.
func sendAddress(kind route.Kind, n int) string {
	return fmt.Sprintf(map[route.Kind]string{route.Printer: "Out%d", route.HylaFAX: "55501%02d", route.Mail: "desk%d@example.org"}[kind], n)
}

func TestSendingDeliversThePageByteForByte(t *testing.T) {
	eachSendServer(t, func(d *sendDesk, server *routetest.Server) {
		kind := server.Settings.Kind
		d.run("routes", "test", "Out0")
		d.run("send", d.record, "--to", sendAddress(kind, 0))
		got := server.Received()
		if len(got) != 1 || !bytes.Equal(got[0].Document, d.page(kind)) || kind != route.Printer && got[0].To != sendAddress(kind, 0) {
			d.t.Fatalf("the server has %d documents, and not just the page for its recipient", len(got))
		}
		if kind != route.Printer {
			if state := d.jobs()[0].State; state != "handed over" {
				d.t.Errorf("with no word from the server, the job is %s", state)
			}
			if kind == route.Mail {
				checkSentMail(d, got[0].Message)
			}
			return
		}
		d.until("CUPS said that it printed", func() bool { return d.run("outbox", "run") == "" && d.jobs()[0].State == "delivered" })
		d.run("print", "record", d.record)
		if got := server.Received(); len(got) != 2 || !bytes.Equal(got[1].Document, got[0].Document) {
			d.t.Error("printing at once did not give the same page")
		}
	})
}

func checkSentMail(d *sendDesk, raw []byte) {
	message, err := mail.ReadMessage(bytes.NewReader(raw))
	d.check(err)
	if subject := message.Header.Get("Subject"); message.Header.Get("Bcc") != "" || !strings.Contains(subject, "revision 1-") {
		d.t.Errorf("the headers are %v", message.Header)
	}
	_, parameters, err := mime.ParseMediaType(message.Header.Get("Content-Type"))
	d.check(err)
	part, err := multipart.NewReader(message.Body, parameters["boundary"]).NextPart()
	d.check(err)
	body, err := io.ReadAll(part)
	d.check(err)
	if want := d.run("record", "text", d.record); !slices.Equal(strings.Fields(string(body)), strings.Fields(strings.ReplaceAll(want, "\uFFFD", ""))) {
		d.t.Errorf("the body is %q, and the record's text %q", body, want)
	}
}

func TestSendingCallsAFaxDeliveredOnlyOnHylaFAXsWord(t *testing.T) {
	t.Parallel()
	server, d := routetest.HylaFAX(t), newSendDesk(t)
	d.issue("sar", "rcc-alert", "flight=CPA101")
	d.setRoute("Fax", server.Settings)
	d.run("contacts", "set", "GFS", "fax=555 0101")
	d.run("contacts", "set", "MRCC", "fax=555 0199", "phone=555 0111")
	d.run("send", d.record)
	server.Call()
	alarms := d.run("outbox", "run")
	if jobs := d.jobs(); jobs[0].State != "delivered" || jobs[1].State != "failed" || !strings.Contains(alarms, "No answer from remote). Ring MRCC: 555 0111.") {
		t.Errorf("the jobs are %v, and the alarms %s", jobs, alarms)
	}
}

func TestSendingSevenJobsOutliveAKillAndArriveOnceEach(t *testing.T) {
	eachSendServer(t, func(d *sendDesk, server *routetest.Server) {
		kind, args := server.Settings.Kind, []string{"send", d.record}
		var want []string
		for n, post := range []string{"GFS", "MRCC", "Marine Police", "Police HQ CCC", "Aircraft operator", "ACS(ANC)", "HKO"} {
			if address := sendAddress(kind, n); kind == route.Printer {
				d.setRoute(address, server.Settings)
				args, want = append(args, "--to", address), append(want, "")
			} else {
				d.run("contacts", "set", post, map[bool]string{true: "email=", false: "fax="}[kind == route.Mail]+address)
				want = append(want, address)
			}
		}
		server.Down()
		kill := d.serve()
		d.run(args...)
		all := func(holds func(sendJob) bool) func() bool {
			return func() bool {
				jobs := d.jobs()
				return len(jobs) == len(want) && !slices.ContainsFunc(jobs, func(j sendJob) bool { return !holds(j) })
			}
		}
		d.until("all seven were tried", all(func(j sendJob) bool { return j.State == "waiting" && strings.Contains(j.Reason, "did not answer") }))
		kill()
		kill = d.serve()
		server.Up() // the hub finds this out by itself
		d.until("all seven went", all(func(j sendJob) bool { return j.State == "handed over" || j.State == "delivered" }))
		kill()
		d.run("outbox", "run")
		var got []string
		page := d.page(kind)
		for _, delivery := range server.Received() {
			if got = append(got, delivery.To); !bytes.Equal(delivery.Document, page) {
				d.t.Errorf("%s did not get the page", delivery.To)
			}
		}
		if slices.Sort(got); !slices.Equal(got, want) {
			d.t.Errorf("the server got %q, not %q", got, want)
		}
		checkNoSendPassword(d)
	})
}

func checkNoSendPassword(d *sendDesk) {
	if d.password == "" {
		return
	}
	shown := d.run("--json", "incident", "log", d.incident) + d.run("--json", "routes", "list") + d.run("--json", "outbox", "list", "--incident", d.incident)
	quoted, _ := json.Marshal(d.password)
	for _, shape := range []string{strings.Trim(string(quoted), `"`), base64.StdEncoding.EncodeToString([]byte(d.password))} {
		if strings.Contains(shown, shape) {
			d.t.Error("the password is shown")
		}
	}
}

var sendEveryCut = flag.Bool("every-cut", false, "cut the link at each step of SMTP and HylaFAX too")

func TestSendingOverALinkCutAtEachStepIsHonest(t *testing.T) {
	eachSendServer(t, func(d *sendDesk, server *routetest.Server) {
		kind, tally := server.Settings.Kind, map[string]int{}
		if kind != route.Printer && !*sendEveryCut {
			d.t.Skip("it takes a minute, and sync/outbox makes the same cuts in one process: add -every-cut")
		}
		for step, reached := 1, true; reached; step++ {
			before, cut := len(server.Received()), server.Cut(step, routetest.Drop)
			id, _, _ := d.try("send", d.record, "--to", sendAddress(kind, 0)) // an unknown job gives exit 1
			server.Settle()
			select {
			case <-cut:
			default:
				reached = false
			}
			var open []sendJob
			d.check(json.Unmarshal([]byte(d.run("--json", "outbox", "run")), &open))
			job, copies := sendJob{State: "settled"}, len(server.Received())-before
			if len(open) > 0 {
				job = open[0]
				d.run("outbox", "confirm", id)
			}
			switch tally[job.State]++; {
			case job.State == "unknown" && job.Alarm && copies <= 1:
			case (job.State == "settled" || job.State == "handed over") && copies == 1:
			default:
				d.t.Fatalf("cut at step %d, the job is %+v and the server has %d copies", step, job, copies)
			}
		}
		if d.t.Log(tally); tally["unknown"] == 0 {
			d.t.Error("no cut fell on the hand-over")
		}
	})
}
