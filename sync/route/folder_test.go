package route_test

import (
	"bytes"
	"encoding/json"
	"errors"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"watchbook/sync/route"
)

func names(dir, pattern string) []string {
	paths, _ := filepath.Glob(filepath.Join(dir, pattern))
	for i, path := range paths {
		paths[i] = filepath.Base(path)
	}
	return paths
}

func TestAFileAppearsWholeUnderASafeName(t *testing.T) {
	dir := t.TempDir()
	sender := route.Sender{Settings: route.Settings{Name: "Folder", Kind: route.Folder, Folder: dir, SideFile: true}}
	if _, err := sender.Test(t.Context()); err != nil {
		t.Fatal(err)
	}
	to := route.Recipient{Name: "../\"MRCC\"\n", Address: "+1 555 0100"}
	expect(t, sender.Send(t.Context(), to, document("A1"), func() error {
		if early := names(dir, "[^.]*"); len(early) > 0 {
			t.Errorf("%v can be seen before the commit", early)
		}
		return nil
	}), route.HandedOver, "")
	if got := names(dir, "*"); !slices.Equal(got, []string{"+15550100_A1.json", "+15550100_A1.pdf"}) {
		t.Fatal(got)
	}
	file, _ := os.ReadFile(filepath.Join(dir, "+15550100_A1.pdf"))
	text, _ := os.ReadFile(filepath.Join(dir, "+15550100_A1.json"))
	var side map[string]string
	if err := json.Unmarshal(text, &side); err != nil || side["number"] != "+15550100" || side["recipient"] != `../"MRCC"` || !bytes.Equal(file, page("A1")) {
		t.Fatalf("%s: %v", text, err)
	}
	expect(t, sender.Send(t.Context(), to, document("A1"), nil), route.Unknown, "already holds")
}

func TestAFolderIsLeftEmptyWhenNothingIsSent(t *testing.T) {
	dir := t.TempDir()
	sender := route.Sender{Settings: route.Settings{Name: "Folder", Kind: route.Folder, Folder: dir, SideFile: true}}
	to := recipient(route.Folder)
	expect(t, sender.Send(t.Context(), to, document("A1"), func() error { return errors.New("no") }), route.Retry, "kept back")
	expect(t, sender.Send(t.Context(), to, document("../A1"), nil), route.Refused, "letters and digits")
	expect(t, sender.Send(t.Context(), route.Recipient{Address: "../5550100"}, document("A1"), nil), route.Refused, "not a fax number")
	sender.Settings.Folder = filepath.Join(dir, "not mounted")
	expect(t, sender.Send(t.Context(), to, document("A1"), nil), route.Retry, "cannot be written to")
	if left := names(dir, "*"); len(left) > 0 {
		t.Fatal(left)
	}
}
