// Package testdatadir gives tests the outside vectors that are kept beside the
// repository, in ../shared/data, because their licences differ from its own.
package testdatadir

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

// Read returns one file of the outside data, or skips the test if it is absent.
func Read(t testing.TB, name string) string {
	t.Helper()
	data, err := os.ReadFile(filepath.Join(moduleRoot(t), "..", "shared", "data", name))
	if errors.Is(err, fs.ErrNotExist) {
		t.Skipf("the outside test data %s is not beside the repository", name)
	}
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}

// Rows reads a tab-separated file into rows keyed by its heading. Lines that
// start with # are comments.
func Rows(t testing.TB, name string) []map[string]string {
	t.Helper()
	var heading []string
	var rows []map[string]string
	for line := range strings.Lines(Read(t, name)) {
		line = strings.TrimRight(line, "\r\n")
		cells := strings.Split(line, "\t")
		switch {
		case line == "" || line[0] == '#':
		case heading == nil:
			heading = cells
		case len(cells) > len(heading):
			t.Fatalf("%s: a row has more cells than the heading: %s", name, line)
		default:
			row := map[string]string{}
			for i, cell := range cells {
				row[heading[i]] = cell
			}
			rows = append(rows, row)
		}
	}
	if rows == nil {
		t.Fatalf("%s has no rows", name)
	}
	return rows
}

func moduleRoot(t testing.TB) string {
	t.Helper()
	dir, err := os.Getwd()
	if err != nil {
		t.Fatal(err)
	}
	for ; dir != filepath.Dir(dir); dir = filepath.Dir(dir) {
		if _, err := os.Stat(filepath.Join(dir, "go.mod")); err == nil {
			return dir
		}
	}
	t.Skip("the outside test data cannot be found from outside the repository")
	return ""
}
