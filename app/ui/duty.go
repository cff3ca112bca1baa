package ui

import (
	"watchbook/app"
	"watchbook/app/ui/internal/kit"
)

// handOver names the next person on duty, and shows them what is open and due.
func (w *window) handOver() {
	was, title, label := w.status.Person, tr("Hand over the watch"), tr("Take the watch")
	if was.Name == "" {
		title = tr("Who is on duty?")
	}
	q := w.question()
	if was.Name != "" {
		q.add(kit.Small(tr("On duty now: %s", joined(was.Name, was.Post))))
	}
	name, post := q.field(tr("Your name"), "", ""), q.field(tr("Your post"), "", was.Post)
	q.add(kit.Label(tr("Open and due")))
	for _, g := range realFirst(w.overview) {
		q.add(w.glance(g, w.station.Now()))
	}
	if w.station.Locked() {
		q.add(kit.Body(tr("Those from before it was locked are not shown, and their deadlines raise no alarm.")))
	} else if len(w.overview) == 0 {
		q.add(kit.Body(tr("Nothing is open.")))
	}
	q.ask(title, answer{label: label, prepare: func() func() error {
		next := app.Person{Name: typed(name), Post: typed(post)}
		return func() error { return w.station.HandOver(next) }
	}})
}

// withPerson first asks who is on duty, if nobody is.
func (w *window) withPerson(then func()) {
	if w.status.Person.Name != "" {
		then()
		return
	}
	q := w.question()
	name, post := q.field(tr("Your name"), "", ""), q.field(tr("Your post"), "", "")
	q.ask(tr("Who is on duty?"), answer{label: tr("Take the watch"), then: then, prepare: func() func() error {
		next := app.Person{Name: typed(name), Post: typed(post)}
		return func() error { return w.station.HandOver(next) }
	}})
}
