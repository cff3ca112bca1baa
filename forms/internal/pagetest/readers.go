// Package pagetest reads pages back through programs that share no code with ours.
package pagetest

import (
	"bytes"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

var debianPackages = map[string]string{
	"qpdf": "qpdf", "pdftotext": "poppler-utils", "pdftoppm": "poppler-utils",
	"tiffinfo": "libtiff-tools", "tiffcp": "libtiff-tools",
	"zbarimg": "zbar-tools", "tesseract": "tesseract-ocr", "gs": "ghostscript", "tiff2pdf": "libtiff-tools", "ppm2tiff": "libtiff-tools",
}

// Run returns a reader's output. It skips the test if the reader is not
// installed, and fails it if the reader fails or complains.
func Run(t testing.TB, tool string, args ...string) string {
	t.Helper()
	if _, err := exec.LookPath(tool); err != nil {
		t.Skipf("%s is not installed; on Debian it is in %s", tool, debianPackages[tool])
	}
	var complaints bytes.Buffer
	command := exec.CommandContext(t.Context(), tool, args...)
	command.Env = append(os.Environ(), "OMP_THREAD_LIMIT=1") // tesseract's threads fight on a busy machine
	command.Stderr = &complaints
	out, err := command.Output()
	if chatty := tool == "tesseract"; err != nil || complaints.Len() > 0 && !chatty {
		t.Fatalf("%s %s: %v\n%s%s", tool, strings.Join(args, " "), err, out, &complaints)
	}
	return string(out)
}

// Save writes a file that lasts as long as the test, and returns its path.
func Save(t testing.TB, name string, write func(io.Writer) error) string {
	t.Helper()
	var content bytes.Buffer
	if err := write(&content); err != nil {
		t.Fatal(err)
	}
	path := filepath.Join(t.TempDir(), name)
	if err := os.WriteFile(path, content.Bytes(), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}
