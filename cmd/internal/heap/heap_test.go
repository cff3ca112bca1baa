package heap

import (
	"runtime"
	"runtime/metrics"
	"testing"
	"time"
)

func percent() uint64 {
	sample := []metrics.Sample{{Name: "/gc/gogc:percent"}}
	metrics.Read(sample)
	return sample[0].Value.Uint64()
}

func TestOnlyTheFirstCollectionIsPutOff(t *testing.T) {
	t.Setenv("GOGC", "")
	runtime.GC()
	usual := percent()
	if StartAt(400); percent() != 10_000 {
		t.Errorf("it collects at %d%%", percent())
	}
	for giveUp := time.Now().Add(time.Minute); percent() != usual; runtime.GC() {
		if time.Now().After(giveUp) {
			t.Fatalf("it still collects at %d%%", percent())
		}
	}
}
