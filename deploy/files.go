package deploy

import (
	"bytes"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"

	"example.com/torpor/internal/safefile"
)

const (
	secretMode  fs.FileMode = 0o600
	publicMode  fs.FileMode = 0o644
	programMode fs.FileMode = 0o755
)

// file is one to write, with a path inside the network's folder.
type file struct {
	path string
	data []byte
	mode fs.FileMode
	// twin is an earlier file of the same contents, to link to rather than copy.
	twin string
}

func (d *deployment) add(path string, data []byte, mode fs.FileMode) {
	d.files = append(d.files, file{path: path, data: data, mode: mode})
}

func digest(contents ...[]byte) string {
	hash := sha256.New()
	for _, data := range contents {
		hash.Write(data)
	}
	return hex.EncodeToString(hash.Sum(nil)[:8])
}

// writeFiles also removes what an earlier call wrote and this one does not, such as the keys of a node that has left a host.
func (d *deployment) writeFiles() error {
	written := map[string]string{}
	for _, f := range d.files {
		if written[f.path] = written[f.twin]; f.twin == "" {
			written[f.path] = digest(f.data)
		}
		if err := d.writeFile(f); err != nil {
			return err
		}
	}
	for _, path := range slices.Sorted(maps.Keys(d.Written)) {
		if _, wanted := written[path]; !wanted {
			if err := d.remove(path); err != nil {
				return err
			}
		}
	}
	d.Written = written
	return nil
}

func (d *deployment) writeFile(f file) error {
	path := filepath.Join(d.path, f.path)
	if err := d.makeFolder(filepath.Dir(f.path)); err != nil {
		return err
	}
	if old, err := os.ReadFile(path); err == nil && bytes.Equal(old, f.data) {
		return os.Chmod(path, f.mode)
	}
	if err := d.rescue(f.path); err != nil {
		return err
	}
	if f.twin != "" {
		_ = os.Remove(path) // if either fails, a copy will do
		if os.Link(filepath.Join(d.path, f.twin), path) == nil {
			return nil
		}
	}
	if err := os.Chmod(path, f.mode); err != nil && !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	return safefile.Write(path, f.data, f.mode)
}

// makeFolder overrides the umask, because the containers that read these folders run as other users.
func (d *deployment) makeFolder(folder string) error {
	if folder == "." {
		return nil
	}
	if err := d.makeFolder(filepath.Dir(folder)); err != nil {
		return err
	}
	path := filepath.Join(d.path, folder)
	if err := os.Mkdir(path, programMode); errors.Is(err, fs.ErrExist) {
		return nil
	} else if err != nil {
		return err
	}
	return os.Chmod(path, programMode)
}

// rescue moves a file aside if it is not as the last call left it.
func (d *deployment) rescue(name string) error {
	path := filepath.Join(d.path, name)
	old, err := os.ReadFile(path)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return nil
	case err != nil || digest(old) == d.Written[name]:
		return err
	}
	aside := fmt.Sprintf("%s.edited-%s", path, digest(old))
	d.warn("%s had been edited; that version is now %s", path, filepath.Base(aside))
	return os.Rename(path, aside)
}

func (d *deployment) remove(name string) error {
	if err := d.rescue(name); err != nil {
		return err
	}
	if err := os.Remove(filepath.Join(d.path, name)); err != nil && !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	// Removing a folder fails unless it is empty.
	for folder := filepath.Dir(name); folder != "." && os.Remove(filepath.Join(d.path, folder)) == nil; {
		folder = filepath.Dir(folder)
	}
	return nil
}
