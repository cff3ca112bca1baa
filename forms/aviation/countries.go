package aviation

import (
	_ "embed"
	"strconv"
	"strings"
)

//go:embed countries.tsv
var countryTable string

// countryName is empty for an unallocated code. Territories that share a code
// are all named, since the beacon does not say which it belongs to.
func countryName(code int) string {
	var names []string
	prefix := strconv.Itoa(code) + "\t"
	for line := range strings.Lines(countryTable) {
		if name, ok := strings.CutPrefix(line, prefix); ok {
			names = append(names, strings.TrimSpace(name))
		}
	}
	return strings.Join(names, " or ")
}
