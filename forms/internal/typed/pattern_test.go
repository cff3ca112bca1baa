package typed

import "testing"

func TestAPatternIsCompiledOnceAndOnlyWhenUsed(t *testing.T) {
	Pattern("(") // would panic
	digits := Pattern(`^\d+$`)
	if first := digits(); first != digits() || !first.MatchString("12") {
		t.Error("it was compiled twice, or wrongly")
	}
}
