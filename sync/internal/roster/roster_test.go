package roster

import (
	"crypto/sha256"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"time"

	"watchbook/store"
)

func id(letter byte) store.StationID { return store.StationID{letter} }

// history reads steps such as "F+A" (F admits A as an administrator), "F+a" (as
// a plain member) and "F-A" (F removes A). A removal lists every earlier step but
// those that end in "?", which its signer had not seen. F is the founder.
func history(steps []string) (entries []*store.Entry) {
	var seen []store.EntryID
	for i, step := range steps {
		act := Act{Verb: Admit, Team: id('F'), Station: id(step[2]), Administrator: step[2] < 'a'}
		if step[1] == '-' {
			act.Verb, act.Stand = Remove, List(seen)
		}
		content, _ := act.Content(time.Time{})
		e := &store.Entry{Content: content, Station: id(step[0]), Order: uint64(i), ID: sha256.Sum256(fmt.Append(nil, i))}
		if entries = append(entries, e); !strings.HasSuffix(step, "?") {
			seen = append(seen, e.ID)
		}
	}
	return entries
}

func active(r *Roster) string {
	var letters []byte
	for _, station := range r.Stations() {
		if r.Active(station) {
			letters = append(letters, station[0])
		}
	}
	slices.Sort(letters)
	return string(letters)
}

func TestWhoIsLeftInTheTeam(t *testing.T) {
	for _, c := range []struct{ name, steps, left string }{
		{"a plain member has no say", "F+a a+b a-F", "Fa"},
		{"the founder can be removed", "F+A F+b A-F", "Ab"},
		{"an admission that the removal saw stands", "F+A A+B B+c F-A", "BFc"},
		{"one that it did not see falls, with all that follows", "F+A A+B? B+c B-F F-A", "F"},
		{"and can be made again", "F+A A+b? F-A F+b", "Fb"},
		{"a removed station cannot come back", "F+a F-a F+a", "F"},
		{"a removal that was seen stands", "F+A F+b A-b F-A", "F"},
		{"one that was not seen falls", "F+A F+b A-b? F-A", "Fb"},
		{"a lost founder's removal of a third falls", "F+A F+B F-B? A-F", "AB"},
		{"of two that remove each other, the senior stays", "F+A F+B B-A? A-B?", "AF"},
		{"nearness to the founder is seniority", "F+A A+B F+C B-C? C-B?", "ACF"},
		{"a puppet does not outrank its maker's senior", "F+A F+B B+C? C-A? A-B?", "AF"},
		{"a third administrator settles it", "F+A F+B A-B? B-A? F-A", "BF"},
		{"a ring of three", "F+A F+B F+C A-B? B-C? C-A?", "CF"},
		{"a change to the team needs every removal to have seen it", "F+A F+B B+c? A-B F-B", "AF"},
	} {
		if got := active(Alone(id('F')).With(history(strings.Fields(c.steps)))); got != c.left {
			t.Errorf("%s: %s leaves %s, want %s", c.name, c.steps, got, c.left)
		}
	}
}

func TestTheTeamDependsOnlyOnTheSetOfEntries(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	pick := func(from string) string { return string(from[random.IntN(len(from))]) }
	for range 300 {
		var steps []string
		for range 16 {
			steps = append(steps, pick("FFABCD")+pick("++-")+pick("FABCDe")+pick("?."))
		}
		entries := history(steps)
		whole, piecemeal := Alone(id('F')).With(entries), Alone(id('F'))
		for _, i := range slices.Concat(random.Perm(len(entries)), random.Perm(3)) {
			piecemeal = piecemeal.With(entries[i : i+1])
		}
		if active(whole) != active(piecemeal) || slices.ContainsFunc(entries, func(e *store.Entry) bool { return whole.Stands(e) != piecemeal.Stands(e) }) {
			t.Fatalf("%v leaves %s or %s", steps, active(whole), active(piecemeal))
		}
		for _, station := range whole.Stations() {
			if whole.Active(station) && !Alone(id('F')).With(whole.Chain(station)).Active(station) {
				t.Fatalf("after %v, the chain of %c proves nothing", steps, station[0])
			}
		}
	}
}
