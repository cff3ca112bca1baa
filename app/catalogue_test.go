package app

import "testing"

func TestBuiltInPacksLoad(t *testing.T) {
	if _, err := BuiltIn(); err != nil {
		t.Fatal(err)
	}
}
