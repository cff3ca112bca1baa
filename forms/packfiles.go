package forms

import (
	"archive/zip"
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"maps"
	"path"
	"slices"
	"strings"
	"time"

	"watchbook/forms/internal/textfile"
)

// The limits of a pack, in bytes and files.
const (
	// MaxPackZipSize leaves room for whatever else was in the folder.
	MaxPackZipSize  = 16 << 20
	maxPackSize     = 1 << 20
	maxPackFileSize = 256 << 10
	maxPackFiles    = 200
)

const packFile = "pack.yaml"

// PackFiles is a pack's source: the text of each YAML file by its path, such as "forms/report.yaml".
type PackFiles map[string]string

// ReadPackFolder gathers the YAML files of a pack's folder, and passes over all others.
func ReadPackFolder(folder fs.FS) (PackFiles, error) {
	var names []string
	for _, pattern := range []string{"*", "*/*"} {
		found, _ := fs.Glob(folder, pattern) // the only possible error is a bad pattern
		names = append(names, found...)
	}
	return gatherPack(names, func(name string) (io.ReadCloser, error) {
		if info, err := fs.Stat(folder, name); err == nil && !info.Mode().IsRegular() {
			return nil, errors.New("it is not an ordinary file")
		}
		return folder.Open(name)
	})
}

// ReadPackZip gathers a pack from a zip file of its folder, or of what is in its folder.
func ReadPackZip(r io.Reader) (PackFiles, error) {
	data, err := io.ReadAll(io.LimitReader(r, MaxPackZipSize+1))
	if err != nil {
		return nil, err
	}
	if len(data) > MaxPackZipSize {
		return nil, fmt.Errorf("it is larger than the limit of %d MiB: zip only the pack's folder", MaxPackZipSize>>20)
	}
	archive, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if err != nil {
		return nil, errors.New("it is not a whole zip file: give the pack's folder, or a zip of it")
	}
	members := map[string]*zip.File{}
	var roots []string
	for _, member := range archive.File {
		name := path.Clean(strings.ReplaceAll(member.Name, `\`, "/"))
		if members[name] != nil && isPackYAML(name) {
			return nil, fmt.Errorf("it holds %q twice: zip the folder again", name)
		}
		members[name] = member
		if dir, base := path.Split(name); base == packFile && isPackYAML(name) {
			roots = append(roots, dir)
		}
	}
	if len(roots) > 1 {
		return nil, fmt.Errorf("it holds %d packs: zip one at a time", len(roots))
	}
	root := strings.Join(roots, "")
	var names []string
	for name := range members {
		if inside, ok := strings.CutPrefix(name, root); ok {
			names = append(names, inside)
		}
	}
	return gatherPack(names, func(name string) (io.ReadCloser, error) { return members[root+name].Open() })
}

// isPackYAML passes over what editors and file managers leave beside a file.
func isPackYAML(name string) bool {
	name = strings.TrimSuffix(strings.ToLower(name), ".txt") // as Notepad adds it, to be named as a fault
	hidden := strings.HasPrefix(name, ".") || strings.Contains(name, "/.") || strings.HasPrefix(name, "__macosx/")
	return !hidden && (path.Ext(name) == ".yaml" || path.Ext(name) == ".yml")
}

// inPlace also keeps a name from leading out of the folder that it is copied to.
func inPlace(name string) bool {
	dir, base := path.Split(name)
	ext := strings.ToLower(path.Ext(base))
	return name == packFile || (dir == "forms/" || dir == "procedures/") && (ext == ".yaml" || ext == ".yml") && !strings.ContainsAny(base, `\:`) && fs.ValidPath(name)
}

func gatherPack(names []string, open func(string) (io.ReadCloser, error)) (PackFiles, error) {
	names = slices.DeleteFunc(names, func(name string) bool { return !isPackYAML(name) })
	slices.Sort(names)
	switch {
	case !slices.Contains(names, packFile):
		return nil, errors.New("there is no pack.yaml in it: give the folder that holds pack.yaml, forms and procedures")
	case len(names) > maxPackFiles:
		return nil, fmt.Errorf("it has more than the limit of %d files: split it into two packs", maxPackFiles)
	}
	files, size := PackFiles{}, 0
	var faults Faults
	for _, name := range names {
		text, err := readPackFile(name, open)
		if err != nil {
			faults = append(faults, Fault{File: name, Line: 1, Text: err.Error()})
		}
		if files[name], size = text, size+len(text); size > maxPackSize {
			return nil, fmt.Errorf("its files come to more than the limit of %d MiB: split it into two packs", maxPackSize>>20)
		}
	}
	if faults != nil {
		return nil, faults
	}
	return files, nil
}

func readPackFile(name string, open func(string) (io.ReadCloser, error)) (string, error) {
	if !inPlace(name) {
		return "", errors.New("this file would not be read: move it into forms or procedures, with a name that ends in .yaml")
	}
	file, err := open(name)
	if err != nil {
		return "", fmt.Errorf("it cannot be read: %w", err)
	}
	defer file.Close()
	data, err := io.ReadAll(io.LimitReader(file, maxPackFileSize+1))
	switch {
	case err != nil:
		return "", fmt.Errorf("it cannot be read: %w", err)
	case len(data) > maxPackFileSize:
		return "", fmt.Errorf("it is larger than the limit of %d KiB: split it", maxPackFileSize>>10)
	}
	data, err = textfile.Decode(data)
	return string(data), err
}

// Names lists the files in order.
func (files PackFiles) Names() []string { return slices.Sorted(maps.Keys(files)) }

// WriteZip writes what ReadPackZip reads.
func (files PackFiles) WriteZip(w io.Writer) error {
	archive := zip.NewWriter(w)
	for _, name := range files.Names() {
		member, err := archive.CreateHeader(&zip.FileHeader{Name: name, Method: zip.Deflate, Modified: time.Date(2000, 1, 1, 0, 0, 0, 0, time.UTC)})
		if err != nil {
			return err
		}
		if _, err := io.WriteString(member, files[name]); err != nil {
			return err
		}
	}
	return archive.Close()
}

// storedPack is a pack as it travels in the journal. The definitions are as they
// were checked, so that a stricter later version still opens them, and quickly.
type storedPack struct {
	*Pack
	Forms      []*Form      `json:"forms"`
	Procedures []*Procedure `json:"procedures"`
	Files      PackFiles    `json:"files"`
}

// Encode gives the same bytes for the same pack, source and all.
func (p *Pack) Encode() ([]byte, error) {
	return json.Marshal(storedPack{p, p.Forms, p.Procedures, p.Files})
}

// DecodePack reads what Encode wrote.
func DecodePack(data []byte) (*Pack, error) {
	stored := storedPack{Pack: &Pack{}}
	err := json.Unmarshal(data, &stored)
	p := stored.Pack
	p.Forms, p.Procedures, p.Files = stored.Forms, stored.Procedures, stored.Files
	switch {
	case p.Format > packFormat:
		return nil, fmt.Errorf("it is of format %d, and this program reads up to %d: use a newer Watchbook", p.Format, packFormat)
	case err != nil:
	case slices.Contains(p.Forms, nil) || slices.Contains(p.Procedures, nil):
		err = errors.New("a definition is empty")
	case slices.ContainsFunc(p.Files.Names(), func(name string) bool { return !inPlace(name) }):
		err = errors.New("a file's name is not one of a pack")
	default:
		for _, form := range p.Forms {
			err = errors.Join(err, form.whole())
		}
		for _, procedure := range p.Procedures {
			err = errors.Join(err, procedure.DetailsForm().whole())
		}
	}
	if err != nil {
		return nil, fmt.Errorf("it is damaged: %w", err)
	}
	return p, nil
}
