package routetest

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"watchbook/sync/route"
)

// CUPS starts the real cupsd with one queue, which takes the given media types
// or by default PDF. It skips the test where there is no cupsd.
func CUPS(t testing.TB, formats ...string) *Server {
	t.Helper()
	cupsd, address := program(t, "cupsd", "cups-daemon"), freeAddress(t)
	if len(formats) == 0 {
		formats = []string{"application/pdf"}
	}
	dir := spool(t, func(dir string) map[string]string {
		return map[string]string{
			"spool/tmp/": "", "cache/": "", "state/": "", "data/mime/": "",
			"cupsd.conf": "Listen " + address + "\nBrowsing No\nWebInterface No\nPreserveJobFiles Yes\nMaxJobs 0\nDefaultAuthType None\n" +
				"<Policy default>\n<Limit All>\nOrder deny,allow\n</Limit>\n</Policy>\n",
			"cups-files.conf": fmt.Sprintf("FileDevice Yes\nServerRoot %[1]s\nRequestRoot %[1]s/spool\nTempDir %[1]s/spool/tmp\nCacheDir %[1]s/cache\n"+
				"StateDir %[1]s/state\nDataDir %[1]s/data\nServerKeychain %[1]s\nErrorLog stderr\nAccessLog %[1]s/access\nPageLog %[1]s/pages\nPrintcap %[1]s/printcap\n", dir),
			"mime.types":    "application/octet-stream\n" + strings.Join(formats, "\n") + "\n",
			"printers.conf": "<Printer desk>\nDeviceURI file:///dev/null\nState Idle\nAccepting Yes\nShared Yes\n</Printer>\n",
		}
	})
	daemon(t, answers(address), cupsd, "-f", "-c", filepath.Join(dir, "cupsd.conf"), "-s", filepath.Join(dir, "cups-files.conf"))
	s := relayTo(t, address)
	s.Settings = route.Settings{Name: "Printer", Kind: route.Printer, Server: "ipp://" + s.address + "/printers/desk"}
	s.read = func() (found []Delivery) {
		for _, path := range numbered(filepath.Join(dir, "spool", "d[0-9]*")) {
			document, err := os.ReadFile(path)
			must(t, err)
			found = append(found, Delivery{Document: document})
		}
		return found
	}
	return s
}
