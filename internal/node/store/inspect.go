package store

import (
	"encoding/binary"
	"errors"
	"fmt"
	"hash/fnv"
	"io"
	"io/fs"
	"os"

	"go.etcd.io/bbolt"
	bolterrors "go.etcd.io/bbolt/errors"
)

// inspect reads a whole file without writing to it.
func inspect(path string) error {
	var file *os.File
	// After a panic inside bbolt.Open there is no database to close.
	defer func() { _ = file.Close() }()
	return guarded(func() error {
		db, err := bbolt.Open(path, 0o600, &bbolt.Options{Timeout: lockTimeout, ReadOnly: true, PreLoadFreelist: true,
			OpenFile: func(name string, flag int, mode os.FileMode) (opened *os.File, err error) {
				file, err = os.OpenFile(name, flag, mode)
				return file, err
			}})
		if _, unreadable := errors.AsType[*fs.PathError](err); unreadable || errors.Is(err, bolterrors.ErrTimeout) {
			return err
		} else if err != nil {
			return damage{err}
		}
		defer db.Close()
		return db.View(func(tx *bbolt.Tx) error { return verify(tx, file) })
	})
}

func verify(tx *bbolt.Tx, file *os.File) error {
	if info, err := file.Stat(); err == nil && info.Size() < tx.Size() {
		return damage{fmt.Errorf("it is cut short, at %d of %d bytes", info.Size(), tx.Size())}
	}
	if err := verifyHeaders(tx, file); err != nil {
		return err
	}
	if err := verifyPages(tx, file); err != nil {
		return err
	}
	found := 0
	if meta := tx.Bucket(metaBucket); meta != nil {
		_, _ = getJSON(meta, versionKey, &found)
	}
	if found > version {
		return fmt.Errorf("it has format version %d, and this noded reads up to %d; upgrade noded", found, version)
	}
	for _, name := range allBuckets {
		bucket := tx.Bucket(name)
		if bucket == nil || found < 1 {
			return damage{errors.New("parts of it are missing")}
		}
		if err := bucket.ForEach(func(key, _ []byte) error {
			value, err := get(bucket, key)
			if value == nil && err == nil {
				return damage{fmt.Errorf("the entry %.80q is lost", key)}
			}
			return err
		}); err != nil {
			return err
		}
	}
	var first error
	for err := range tx.Check() {
		if first == nil {
			first = damage{err}
		}
	}
	return first
}

// verifyHeaders checks both header pages. bbolt would take a damaged one for a write that a crash
// had cut short, and drop the last run without a word. A header lies in one sector, so no crash tears it.
func verifyHeaders(tx *bbolt.Tx, file io.ReaderAt) error {
	const start, summed = 16, 56
	for page := range 2 {
		header, sum := make([]byte, summed+8), fnv.New64a()
		_, err := file.ReadAt(header, int64(page*tx.DB().Info().PageSize+start))
		if _, _ = sum.Write(header[:summed]); err != nil || sum.Sum64() != binary.NativeEndian.Uint64(header[summed:]) {
			return damage{fmt.Errorf("the checksum of page %d is wrong", page)}
		}
	}
	return nil
}

// verifyPages rules out the two kinds of damage on which bbolt would fill the memory rather
// than fail: a page that claims to run past the end, and branch pages that lead in a circle.
func verifyPages(tx *bbolt.Tx, file io.ReaderAt) error {
	const firstPage, headerBytes, elementBytes, childOffset = 2, 16, 16, 8
	pageSize := tx.DB().Info().PageSize
	pages, parents := int(tx.Size())/pageSize, map[uint64]uint64{}
	for id := firstPage; id < pages; id++ {
		page, err := tx.Page(id)
		switch {
		case err != nil:
			return damage{err}
		case page.Type == "free":
			continue
		case id+page.OverflowCount >= pages:
			return damage{fmt.Errorf("page %d runs past the end", id)}
		case page.Type == "branch":
			elements := make([]byte, page.Count*elementBytes)
			if _, err := file.ReadAt(elements, int64(id*pageSize+headerBytes)); err != nil {
				return damage{err}
			}
			for ; len(elements) > 0; elements = elements[elementBytes:] {
				child := binary.NativeEndian.Uint64(elements[childOffset:])
				above := uint64(id)
				for above != child && above != 0 {
					above = parents[above]
				}
				if _, adopted := parents[child]; adopted || above == child {
					return damage{fmt.Errorf("page %d is reached twice", child)}
				}
				parents[child] = uint64(id)
			}
		}
		id += page.OverflowCount
	}
	return nil
}
