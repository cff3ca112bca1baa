package route

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
)

// folder leaves files for fax software. Its point of no return is the document's rename.
type folder struct{ Settings }

// sideFile is what the .json file beside a document holds.
type sideFile struct {
	Number    string `json:"number"`
	Recipient string `json:"recipient"`
	Title     string `json:"title"`
	File      string `json:"file"`
}

// unusable is never final: the folder may be a share that is not mounted yet.
// For the same reason the folder is never made.
func (f folder) unusable(err error) error {
	if onPath := new(fs.PathError); errors.As(err, &onPath) {
		err = onPath.Err
	}
	return later("The folder %s cannot be written to (%v).", f.Folder, err)
}

func (f folder) test(context.Context) (string, error) {
	part, err := f.stage("test", nil)
	if err == nil {
		err = os.Remove(part)
	}
	if err != nil {
		return "", f.unusable(err)
	}
	example := fill(f.nameTemplate(), "+15550100", "ID") + cmp.Or(f.Format, PDF).ending()
	return fmt.Sprintf("The folder can be written to. Files will be named like %s. Only the fax software will know whether they went.", example), nil
}

func (f folder) send(_ context.Context, to Recipient, doc Document, commit func() error) (string, error) {
	format, stem := cmp.Or(f.Format, PDF), fill(f.nameTemplate(), to.Address, doc.ID)
	name := stem + format.ending()
	path, sidePath := filepath.Join(f.Folder, name), filepath.Join(f.Folder, stem+".json")
	if _, err := os.Lstat(path); err == nil {
		return "", doubt("The folder already holds %s. See whether the fax software sends it.", name)
	}
	file, err := doc.file(format)
	if err != nil {
		return "", err
	}
	part, err := f.stage(doc.ID, file)
	if err != nil {
		return "", f.unusable(err)
	}
	defer os.Remove(part)
	var sidePart string
	if f.SideFile {
		side, _ := json.Marshal(sideFile{to.Address, oneLine(to.Name, 200), oneLine(doc.Title, 200), name})
		if sidePart, err = f.stage(doc.ID+"-side", side); err != nil {
			return "", f.unusable(err)
		}
		defer os.Remove(sidePart)
	}
	if err := commit(); err != nil {
		return "", err
	}
	// The side file comes first, so that the document is never seen without it.
	if f.SideFile {
		if err := os.Rename(sidePart, sidePath); err != nil {
			return "", f.unusable(err)
		}
	}
	if err := os.Rename(part, path); err != nil {
		// On a share, a rename can happen and still report a failure.
		if os.Remove(part) != nil {
			return "", doubt("The folder failed as %s was put in it. Look at the fax software before sending it again.", name)
		}
		return "", f.unusable(err)
	}
	if dir, err := os.Open(f.Folder); err == nil {
		_ = dir.Sync() // Windows cannot sync a folder
		_ = dir.Close()
	}
	return name, nil
}

// stage writes a file under a hidden name that holds no number. A later try replaces what a crash left.
func (f folder) stage(id string, data []byte) (path string, err error) {
	path = filepath.Join(f.Folder, ".watchbook-"+id+".part")
	_ = os.Remove(path)
	// Others write here too, so a link left under this name must not be followed.
	file, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o644)
	if err != nil {
		return "", err
	}
	_, err = file.Write(data)
	if err := cmp.Or(err, file.Sync(), file.Close()); err != nil {
		_ = os.Remove(path)
		return "", err
	}
	return path, nil
}
