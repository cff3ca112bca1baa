package sync

import (
	"testing"
	"time"
)

// BenchmarkFirstSync pairs an empty station with one of 10,000 entries of ten short fields.
func BenchmarkFirstSync(b *testing.B) {
	full := newStation(b)
	full.fill("fire", 10_000)
	line := newCable(b, full.address())
	for b.Loop() {
		b.StopTimer()
		empty, code := newStation(b), full.code(InviteOptions{})
		b.StartTimer()
		check(b, empty.Join(b.Context(), line.address(), code))
		b.StopTimer()
		want(b, "alike", alike(full, empty), true)
		empty.stop()
		b.StartTimer()
	}
	b.ReportMetric(float64(line.carried())/1e6/float64(b.N), "MB/op")
}

// BenchmarkOneChange times a change from its saving to its being on a linked station's disk.
func BenchmarkOneChange(b *testing.B) {
	here := newStation(b)
	there := here.recruit(InviteOptions{})
	there.Start()
	eventually(b, "they link", func() bool { return here.Status().Linked == 1 })
	for b.Loop() {
		arrived := there.st.Changed()
		here.set("fire/"+time.Now().String(), "place", "Apron")
		<-arrived
	}
}

// BenchmarkSilentLinkReturns times the worst case: the link comes back just
// after a new connection has gone into the silence.
func BenchmarkSilentLinkReturns(b *testing.B) {
	here := newStation(b)
	there, line := here.behind()
	there.Start()
	for b.Loop() {
		b.StopTimer()
		eventually(b, "they link", func() bool { return there.Status().Linked == 1 })
		line.silent.Store(true)
		e := here.set("fire/1", "place", time.Now().String())
		eventually(b, "the loss is noticed", func() bool { return there.Status().Linked == 0 })
		time.Sleep(100 * time.Millisecond)
		b.StartTimer()
		line.silent.Store(false)
		eventually(b, "the change crosses", func() bool { return there.holds(e) })
	}
}
