package app

import (
	"reflect"
	"strings"
	"testing"
)

func TestAFormLoadedAloneIsTheSameAsAmongAll(t *testing.T) {
	all, err := BuiltIn()
	if err != nil {
		t.Fatal(err)
	}
	for _, form := range all.Forms() {
		alone, err := BuiltInFor(strings.ToUpper(form.ID))
		if err != nil {
			t.Fatal(err)
		}
		want, _ := all.Form(form.ID)
		if got, err := alone.Form(form.ID); err != nil || !reflect.DeepEqual(got, want) {
			t.Errorf("%s differs when loaded alone: %v", form.ID, err)
		}
	}
	for _, unknown := range []string{"", "../pack", "no-such-form"} {
		c, err := BuiltInFor(unknown)
		if err != nil || len(c.Forms()) != len(all.Forms()) {
			t.Errorf("%q must get every form, so that the refusal can list them: %v", unknown, err)
		}
	}
}
