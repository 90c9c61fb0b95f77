// Package store is a node's file of runs and kept structures. It is one bbolt database,
// written through to the disk, and every value in it carries a checksum.
package store

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"runtime/debug"
	"strconv"
	"sync"
	"time"

	"go.etcd.io/bbolt"
	bolterrors "go.etcd.io/bbolt/errors"
)

const (
	version     = 1
	lockTimeout = time.Second
)

// Each index bucket describes what the bucket after it holds in full.
var (
	metaBucket       = []byte("meta")
	runsBucket       = []byte("runs")
	recordsBucket    = []byte("records")
	buildersBucket   = []byte("builders")
	structuresBucket = []byte("structures")

	allBuckets = [][]byte{metaBucket, runsBucket, recordsBucket, buildersBucket, structuresBucket}
	versionKey = []byte("version")
)

// Store is an open file. It is safe for concurrent use.
type Store struct {
	path string
	db   *bbolt.DB

	mu sync.Mutex
	// problem is why the last write failed, and nil if it did not.
	problem error
	// broken is final: after a panic bbolt may still hold its locks.
	broken error
	// file is how the file stood after the last use.
	file fs.FileInfo
}

// Open makes the file if it is missing. It reads all of an existing one before it writes
// to it, so that a file that is damaged, foreign or from a later release stays as it is.
func Open(path string) (*Store, error) {
	s := &Store{path: path}
	info, err := os.Stat(path)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		err = create(path)
	case err == nil && info.Size() == 0:
		err = damage{errors.New("it is empty")}
	case err == nil:
		err = inspect(path)
	}
	if err == nil {
		s.db, err = bbolt.Open(path, 0o600, &bbolt.Options{Timeout: lockTimeout})
	}
	if err == nil {
		s.file, err = os.Stat(path)
	}
	if errors.Is(err, bolterrors.ErrTimeout) {
		return nil, fmt.Errorf("%s is locked by another process; stop that, or give this node a store of its own", path)
	}
	if err != nil {
		return nil, s.explain(err)
	}
	return s, nil
}

// create builds the file under another name, so that a crash or a full disk leaves no half-made store.
func create(path string) error {
	draft := path + ".new"
	_ = os.Remove(draft)
	db, err := bbolt.Open(draft, 0o600, &bbolt.Options{Timeout: lockTimeout})
	if err == nil {
		err = errors.Join(db.Update(func(tx *bbolt.Tx) error {
			for _, name := range allBuckets {
				if _, err := tx.CreateBucket(name); err != nil {
					return err
				}
			}
			return put(tx.Bucket(metaBucket), versionKey, []byte(strconv.Itoa(version)))
		}), db.Close())
	}
	if err != nil {
		_ = os.Remove(draft)
		return err
	}
	return os.Rename(draft, path)
}

// damage is a flaw in the file's contents.
type damage struct{ error }

func (s *Store) explain(err error) error {
	if _, damaged := errors.AsType[damage](err); damaged {
		return fmt.Errorf("%s is damaged, or not a Torpor store (%w); it was left as it is: restore it, or move it away to start with an empty one", s.path, err)
	}
	if failed, ok := errors.AsType[*fs.PathError](err); ok {
		err = failed.Err
	}
	return fmt.Errorf("%s: %w", s.path, err)
}

// guarded turns bbolt's panics on a bad page, and the faults of reading past a shortened file, into damage.
func guarded(use func() error) (err error) {
	defer debug.SetPanicOnFault(debug.SetPanicOnFault(true))
	defer func() {
		if cause := recover(); cause != nil {
			err = damage{fmt.Errorf("%.100v", cause)}
		}
	}()
	return use()
}

// Close releases the file, unless it is broken. Then the end of the process must.
func (s *Store) Close() error {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.broken != nil {
		return s.broken
	}
	return s.db.Close()
}

// Problem says why the store cannot be used, or why the last write failed, or is nil.
func (s *Store) Problem() error {
	s.mu.Lock()
	defer s.mu.Unlock()
	return cmp.Or(s.use(func() error { return nil }), s.problem)
}

// use runs a transaction, unless the file has been damaged or taken away. It needs the lock.
func (s *Store) use(transact func() error) error {
	if s.broken != nil {
		return s.broken
	}
	now, err := os.Stat(s.path)
	switch {
	case errors.Is(err, fs.ErrNotExist), err == nil && !os.SameFile(now, s.file):
		s.broken = fmt.Errorf("%s was deleted or replaced while noded ran; restart the node", s.path)
		return s.broken
	case err == nil && now.Size() < s.file.Size():
		err = damage{errors.New("it was cut short while noded ran")}
	case err == nil:
		s.file, err = now, guarded(transact)
	}
	if err == nil {
		return nil
	}
	if _, damaged := errors.AsType[damage](err); damaged {
		s.broken = s.explain(err)
	}
	return s.explain(err)
}

func (s *Store) view(read func(*bbolt.Tx) error) error {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.use(func() error { return s.db.View(read) })
}

func (s *Store) update(write func(*bbolt.Tx) error) error {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.problem = s.use(func() error { return s.db.Update(write) }); s.problem != nil && s.broken == nil {
		s.problem = fmt.Errorf("cannot write to %w; what it held is intact: make room on its disk", s.problem)
	}
	return s.problem
}
