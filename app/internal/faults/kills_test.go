package faults

import (
	"cmp"
	"context"
	"fmt"
	"math/rand/v2"
	"os"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"watchbook/app"
	"watchbook/forms"
	"watchbook/sync/route"
	"watchbook/sync/route/routetest"
)

// steps are what a worker does. Each is given a fresh token to save, and returns once that is durable.
var steps = map[string]func(s *app.Station, id app.RecordID, token string){
	"saving": func(s *app.Station, id app.RecordID, token string) { ok(set(s, id, "where="+token, "when="+token)) },
	"typing": func(s *app.Station, id app.RecordID, token string) {
		s.Type(must(s.Record(id)), "why", token)
		for s.Status().Saving {
			time.Sleep(time.Millisecond)
		}
	},
	"issuing": issue,
	"importing": func(s *app.Station, _ app.RecordID, token string) {
		file := "Post,Name\n"
		for n := range importedRows {
			file += fmt.Sprintf("Post %d,%s\n", n, token)
		}
		ok(s.ApplyImport(must(s.PlanContacts(strings.NewReader(file), ""))))
	},
	"syncing": func(s *app.Station, id app.RecordID, token string) {
		ok(set(s, id, "kind="+token))
		must(s.Sync(context.Background(), ""))
	},
	"sending": func(s *app.Station, id app.RecordID, token string) {
		issue(s, id, token)
		plan := must(s.PlanSend(id))
		for _, to := range plan.Recipients {
			to.Ticked = false
		}
		must(plan.Add(token + "@example.org")).Waiver = "a test"
		if sent := must(s.Send(plan)); len(sent.Jobs) != 1 {
			panic(fmt.Sprintf("sent %+v", sent))
		}
		fmt.Println("queued", id, token)
		ok(s.TryJobs(context.Background()))
	},
}

const importedRows = 20

var phases = []string{"opening", "saving", "typing", "issuing", "importing", "syncing", "sending", "closing"}

func issue(s *app.Station, id app.RecordID, token string) {
	ok(set(s, id, "message="+token))
	must(s.Issue(id, token, true))
}

// worker goes through the phases in a random order, over and over.
func worker(args []string) {
	dir, life := args[0], args[1]
	random := rand.New(rand.NewPCG(must(strconv.ParseUint(life, 10, 64)), 0))
	for n := 0; ; {
		fmt.Println("begin opening")
		s := must(app.Open(dir, app.Options{}))
		id := newReport(s, "start")
		for _, i := range random.Perm(len(steps)) {
			n++
			phase, token := phases[i+1], fmt.Sprintf("t%sx%04d", life, n)
			fmt.Println("begin", phase)
			steps[phase](s, id, token)
			fmt.Println(phase, id, token)
		}
		fmt.Println("begin closing")
		ok(s.Close())
	}
}

// world is one data folder with its hub and its mail server, and all that has been acknowledged in it.
type world struct {
	*testing.T
	dir  string
	hub  *app.Station
	mail *routetest.Server
	acks [][]string
}

func newWorld(t *testing.T) *world {
	w := &world{T: t, dir: t.TempDir(), mail: routetest.Mail(t, route.StartTLS)}
	var address string
	w.hub, address = hub(t)
	s, m := open(t, w.dir), w.mail.Settings
	join(t, s, w.hub, address)
	ok(s.SetPerson(app.Person{Name: "Ada"}))
	ok(s.SetRoute(app.Route{Name: "Mail", Kind: "mail", Values: map[string]string{"server": m.Server, "user": m.User, "password": string(m.Password), "ca": m.CA, "from": m.From}}))
	ok(s.Close())
	return w
}

// TestKillsLoseNothing makes a short run. WATCHBOOK_KILLS=1000 makes the long one, and WATCHBOOK_SEED varies it.
func TestKillsLoseNothing(t *testing.T) {
	kills := must(strconv.Atoi(cmp.Or(os.Getenv("WATCHBOOK_KILLS"), "24")))
	random := rand.New(rand.NewPCG(must(strconv.ParseUint(cmp.Or(os.Getenv("WATCHBOOK_SEED"), "1"), 10, 64)), 0))
	took, struck, acknowledged := map[string]time.Duration{}, map[string]int{}, 0
	// A new folder now and then keeps checking all of it quick.
	const perWorld = 100
	for first := 0; first < kills && !t.Failed(); first += perWorld {
		t.Run(fmt.Sprint("from", first), func(t *testing.T) {
			w, checked := newWorld(t), 0
			for n := first; n < min(first+perWorld, kills); n++ {
				newReport(w.hub, "from the hub")
				struck[w.killIn(phases[n%len(phases)], took, random)]++
				// Checking closes the folder cleanly, so mostly the next worker meets the wreck.
				if random.IntN(4) == 0 {
					w.check(w.acks[checked:])
					checked = len(w.acks)
				}
			}
			w.check(w.acks)
			acknowledged += len(w.acks)
		})
	}
	t.Logf("%d kills, %d acknowledged steps; killed while: %v", kills, acknowledged, struck)
}

// killIn kills a worker at a random moment of a phase, going by how long that last took, and says which phase it struck.
func (w *world) killIn(target string, took map[string]time.Duration, random *rand.Rand) (phase string) {
	c := startChild(w.T, "worker", w.dir, fmt.Sprint(random.Uint32()))
	var began time.Time
	note := func(line string) {
		if fields := strings.Fields(line); fields[0] == "begin" {
			phase = fields[1]
		} else {
			w.acks = append(w.acks, fields)
		}
	}
	// The first worker goes round once, to time each phase.
	for (phase != target || len(took) < len(phases)) && c.lines.Scan() {
		if strings.HasPrefix(c.lines.Text(), "begin") {
			if phase != "" {
				took[phase] = time.Since(began)
			}
			began = time.Now()
		}
		note(c.lines.Text())
	}
	time.Sleep(time.Duration(random.Float64() * float64(took[target])))
	for _, line := range c.kill(w.T) {
		note(line)
	}
	return phase
}

func (w *world) check(acks [][]string) {
	s := open(w, w.dir)
	defer func() { ok(s.Close()) }()
	if verify(w, s); len(s.Status().Notices) > 0 {
		w.Errorf("notices: %q", s.Status().Notices)
	}
	ok(s.TryJobs(w.Context()))
	mailed := map[string]int{}
	for _, delivery := range w.mail.Received() {
		if mailed[delivery.To]++; mailed[delivery.To] > 1 {
			w.Errorf("%s was sent the same job twice", delivery.To)
		}
	}
	contacts := must(s.Record(app.ContactsSheet()))
	for _, ack := range acks {
		phase, id, token := ack[0], must(s.FindRecord(ack[1])), ack[2]
		r := must(s.Record(id))
		var kept bool
		switch phase {
		case "saving", "typing":
			kept = count(r, token) > 0
		case "issuing":
			kept = slices.ContainsFunc(r.Revisions, func(v *app.Revision) bool { return v.By == token })
		case "importing":
			kept = count(contacts, token) == importedRows
		case "syncing":
			kept = count(r, token) > 0 && count(must(w.hub.Record(id)), token) > 0
		case "queued":
			// One that was cut off in the handing over may or may not have gone, and must say so.
			kept = slices.ContainsFunc(must(s.Incident(id.Incident())).Jobs, func(j *app.Job) bool {
				return j.State == "unknown" && j.Alarm || j.State == "handed over" && mailed[token+"@example.org"] == 1
			})
		case "sending":
			kept = mailed[token+"@example.org"] == 1
		}
		if !kept {
			w.Errorf("lost: %v", ack)
		}
	}
	w.checkWhole(s, contacts)
	must(s.Sync(w.Context(), ""))
	if everything(s) != everything(w.hub) {
		w.Error("the station and its hub differ after a sync")
	}
}

// checkWhole looks for halves of the steps that were cut off.
func (w *world) checkWhole(s *app.Station, contacts *app.Record) {
	imports := map[string]int{}
	for _, past := range contacts.History("") {
		if strings.HasSuffix(string(past.Key), ".name") {
			imports[past.Text]++
		}
	}
	for token, rows := range imports {
		if rows != importedRows {
			w.Errorf("import %s has %d rows", token, rows)
		}
	}
	for _, summary := range must(s.Incidents(true)) {
		in := must(s.Incident(summary.ID))
		if len(in.Records) != 1 {
			continue // the hub's may have come in part, and are compared after the sync
		}
		r := in.Records[0]
		text := func(key forms.Key) string { return r.Answers.First(key).Text }
		if text("where") != text("when") || len(r.Conflicts()) > 0 {
			w.Errorf("%s is half saved: %v", r.Reference, r.Answers)
		}
		for _, v := range r.Revisions {
			if v.Answers.First("message").Text != v.By || v.Number == 1 && count(r, v.By) < 2 {
				w.Errorf("revision %s of %s lacks its answers or its sign-off", v.Name, r.Reference)
			}
		}
	}
}

func count(r *app.Record, text string) (n int) {
	for _, past := range r.History("") {
		if past.Text == text {
			n++
		}
	}
	return n
}
