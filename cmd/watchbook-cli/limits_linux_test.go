package main

import (
	"archive/zip"
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"hash/crc32"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
)

// caps are the kernel's: 512 MiB of memory and 5 s of processor time, which a busy machine does not use up.
var caps = []string{"prlimit", "--data=536870912", "--cpu=5", "--core=0"}

func zipOf(t *testing.T, namesAndTexts ...string) string {
	var file bytes.Buffer
	archive := zip.NewWriter(&file)
	for i := 0; i < len(namesAndTexts); i += 2 {
		member, err := archive.Create(namesAndTexts[i])
		check(t, err)
		_, err = member.Write([]byte(namesAndTexts[i+1]))
		check(t, err)
	}
	check(t, archive.Close())
	return file.String()
}

// pngClaiming is the start of a square picture, and none of its dots.
func pngClaiming(side uint32) string {
	be := binary.BigEndian
	header := append(be.AppendUint32(be.AppendUint32([]byte("IHDR"), side), side), 8, 0, 0, 0, 0)
	return "\x89PNG\r\n\x1a\n\x00\x00\x00\x0d" + string(be.AppendUint32(header, crc32.ChecksumIEEE(header)))
}

// tiffClaiming is square fax pages that hold nothing.
func tiffClaiming(pages int, side uint32) string {
	le, file := binary.LittleEndian, []byte("II*\x00")
	for range pages {
		file = le.AppendUint16(le.AppendUint32(file, uint32(len(file)+4)), 3)
		for _, tag := range [][2]uint32{{256, side}, {257, side}, {259, 4}} {
			file = le.AppendUint32(le.AppendUint32(le.AppendUint32(file, 4<<16|tag[0]), 1), tag[1])
		}
	}
	return string(le.AppendUint32(file, 0))
}

func numbered(format string, count int) string {
	var text strings.Builder
	for n := range count {
		fmt.Fprintf(&text, format, n)
	}
	return text.String()
}

func workbookOf(t *testing.T, sheet string) string {
	const relation = `<Relationships><Relationship Id="r1" Type="http://schemas.openxmlformats.org/officeDocument/2006/relationships/%s" Target="%s"/></Relationships>`
	return zipOf(t, "_rels/.rels", fmt.Sprintf(relation, "officeDocument", "xl/workbook.xml"),
		"xl/_rels/workbook.xml.rels", fmt.Sprintf(relation, "worksheet", "sheet.xml"),
		"xl/workbook.xml", `<workbook xmlns:r="http://schemas.openxmlformats.org/officeDocument/2006/relationships"><sheets><sheet name="A" r:id="r1"/></sheets></workbook>`,
		"xl/sheet.xml", "<worksheet><sheetData>"+sheet+"</sheetData></worksheet>")
}

// excess is input past one limit. FILE in its command holds the content.
type excess struct{ name, command, content, says string }

// huge stands for a file of 2 GiB, which takes no room on the disk.
const huge = "huge"

func excesses(t *testing.T) []excess {
	const render, log, contacts, head = "render bomb-threat FILE -o out.pdf", "render ics-214 FILE -o out.tif", "contacts import FILE", "format: 1\nid: p\ntitle: P\n"
	repeat := strings.Repeat
	packOf := func(form string) string { return zipOf(t, "pack.yaml", head, "forms/f.yaml", form) }
	manyFiles := []string{"pack.yaml", head}
	for n := range 200 {
		manyFiles = append(manyFiles, fmt.Sprintf("forms/%d.yaml", n), "")
	}
	aliases := "id: f\ntitle: F\nsections: [{fields: [&a0 {id: a}"
	for n := range 10 {
		aliases += fmt.Sprintf(", &a%d {columns: [%s]}", n+1, repeat(fmt.Sprintf("*a%d, ", n), 10))
	}
	return []excess{
		{"answer", render, `{"message": "` + repeat("a", 256<<10+1) + `"}`, "limit of 256 KiB"},
		{"saved answer", "record set RECORD --from FILE", `{"message": "` + repeat("a", 256<<10+1) + `"}`, "limit of 256 KiB"},
		{"search", "find " + repeat("a", 201), "", "at most 200 characters"},
		{"typed value", "decode position -", repeat("1", 301), "too long for a position"},
		{"beacon", "decode beacon -", repeat("A", 401), "too long for a beacon"},
		{"flight plan", "decode ats -", repeat("(FPL-", 50_000), "too long for an ATS message"},
		{"values size", render, huge, "limit of 4 MiB"},
		{"endless values", "render bomb-threat /dev/zero -o out.pdf", "", "limit of 4 MiB"},
		{"values nesting", render, `{"message": ` + repeat("[", 1<<20), "max depth"},
		{"table rows", log, `{"activities": [` + repeat("{},", 1<<20) + `{}]}`, "limit of 10000 rows"},
		{"pages of one answer", render, `{"message": "` + repeat(`a\n`, 100_000) + `"}`, "limit of 1000 pages"},
		{"pages of a table", log, `{"activities": [` + repeat(`{"activity": "`+repeat(`a\n`, 1000)+`"},`, 1300) + `{}]}`, "limit of 1000 pages"},
		{"list size", contacts, huge, "limit of 8 MiB"},
		{"list rows", contacts, "Post,Phone\n" + repeat("A,1\n", 100_000), "limit of 20000 rows"},
		{"list columns", contacts, repeat("Post,", 300) + "\n", "limit of 256 columns"},
		{"list cells", contacts, repeat(",", 8<<20), "limit of 1000000 cells"},
		{"list entries", contacts, "Post,Phone\n" + numbered("Post %d,555-0100\n", 2001), "limit of 2000 entries"},
		{"list cell", contacts, "Post,Phone\n" + repeat("a", 301) + ",555-0100\n", "limit of 300 bytes"},
		{"cards", contacts, numbered("BEGIN:VCARD\nFN:P %d\nTEL:555-0100\nEND:VCARD\n", 100_000), "limit of 2000 entries"},
		{"workbook unpacked", contacts, workbookOf(t, repeat(" ", 40<<20)), "limit of 32 MiB"},
		{"workbook nesting", contacts, workbookOf(t, repeat("<a>", 1<<20)), "workbook is damaged"},
		{"pack size", "pack check FILE", huge, "limit of 16 MiB"},
		{"pack unpacked", "pack check FILE", packOf(repeat(" ", 20<<20)), "limit of 256 KiB"},
		{"pack files", "pack check FILE", zipOf(t, manyFiles...), "limit of 200 files"},
		{"pack nesting", "pack check FILE", packOf("id: " + repeat("[", 200_000)), "nested more than 24"},
		{"pack aliases", "pack check FILE", packOf(aliases + "]}]"), "more than 50000 values"},
		{"pack fields", "pack check FILE", packOf("id: f\ntitle: F\ncode: F\nsections:\n- fields:\n" + numbered("  - {id: f%d, label: F}\n", 5000)), "1000"},
		{"logo size", "settings logo FILE", huge, "limit of 8 MiB"},
		{"logo dots", "settings logo FILE", pngClaiming(50_000), "limit is 25 million"},
		{"scan size", "scan FILE", huge, "limit of 64 MiB"},
		{"scan dots", "scan FILE", pngClaiming(50_000), "limit of 40 million"},
		{"scan dots in all", "scan FILE", tiffClaiming(12, 6000), "limit of 400 million"},
		{"scan pages", "scan FILE", tiffClaiming(100_000, 8), "more than 100 pages"},
		{"bundle size", "bundle read FILE", huge, "limit of 1000 MiB"},
		{"backup size", "backup restore FILE", huge, "limit of 1024 MiB"},
	}
}

func TestInputPastALimitIsRefusedInWordsUnderACap(t *testing.T) {
	if _, err := exec.LookPath(caps[0]); err != nil {
		t.Skip("needs prlimit, from util-linux")
	}
	// The test's own program will not do: with the race detector it cannot start under the cap.
	dir := t.TempDir()
	program := filepath.Join(dir, "watchbook-cli")
	if out, err := exec.Command("go", "build", "-o", program, ".").CombinedOutput(); err != nil {
		t.Fatalf("%v: %s", err, out)
	}
	m := machine{t: t, dir: filepath.Join(dir, "data")}
	record := m.run("record", "new", "bomb-threat", "--incident", m.run("incident", "open", "bomb-threat"))
	before := m.run("verify")
	capped := machine{t, m.dir, append(caps, program)}
	for _, c := range excesses(t) {
		file := filepath.Join(dir, "input")
		check(t, os.WriteFile(file, []byte(c.content), 0o600))
		if c.content == huge {
			check(t, os.Truncate(file, 2<<30))
		}
		cmd := capped.command("", strings.Fields(strings.NewReplacer("FILE", "input", "RECORD", record).Replace(c.command))...)
		cmd.Dir, cmd.Stdin = dir, strings.NewReader(c.content)
		said, err := cmd.CombinedOutput()
		if exit, failed := errors.AsType[*exec.ExitError](err); !failed || exit.ExitCode() != 1 || !bytes.Contains(said, []byte(c.says)) || len(said) > 1000 {
			t.Errorf("%s: %v, and it says: %.400s", c.name, err, said)
			continue
		}
		used := cmd.ProcessState.SysUsage().(*syscall.Rusage)
		t.Logf("%s: %d ms: %s", c.name, (used.Utime.Nano()+used.Stime.Nano())/1e6, bytes.TrimSpace(said))
	}
	if after := m.run("verify"); after != before {
		t.Errorf("what was refused changed the journal from %q to %q", before, after)
	}
}

func TestGuessingAtCodesIsCutOff(t *testing.T) {
	hub, guesser := machine{t: t, dir: t.TempDir()}, machine{t: t, dir: t.TempDir()}
	_, address := hub.serve("--listen", "127.0.0.1:0")
	hub.run("invite")
	const allowed = 5
	for guess := 1; guess <= allowed+1; guess++ {
		said, err := guesser.try("join", address, strings.Repeat("0", 24))
		if err == nil || strings.Contains(said, "too many") != (guess > allowed) {
			t.Errorf("guess %d: %v, and it says: %s", guess, err, said)
		}
	}
}
