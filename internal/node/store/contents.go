package store

import (
	"cmp"
	"slices"

	"go.etcd.io/bbolt"

	"example.com/torpor/algos"
	"example.com/torpor/internal/contract/runs"
)

// The retention. The oldest entries go first, in the write that makes them too many.
const (
	KeptRuns = runs.Kept
	// KeptRecordBytes bounds the packed records of those runs. A run whose record has gone keeps its summary.
	KeptRecordBytes = 256 << 20
	KeptStructures  = 16
)

// entry is a line of an index bucket.
type entry[T any] struct {
	// Sequence orders the entries without trusting any clock.
	Sequence uint64 `json:"sequence"`
	About    T      `json:"about"`
	key      []byte
}

// entries lists an index, newest first.
func entries[T any](index *bbolt.Bucket) (list []entry[T], err error) {
	err = index.ForEach(func(key, _ []byte) error {
		list = append(list, entry[T]{key: slices.Clone(key)})
		_, err := getJSON(index, key, &list[len(list)-1])
		return err
	})
	slices.SortFunc(list, func(a, b entry[T]) int { return cmp.Compare(b.Sequence, a.Sequence) })
	return list, err
}

// enter adds to an index, and drops the entries beyond the limit from it and from its full bucket. It returns those that stay.
func enter[T any](index, full *bbolt.Bucket, key []byte, about T, limit int) ([]entry[T], error) {
	sequence, err := index.NextSequence()
	if err == nil {
		err = putJSON(index, key, entry[T]{Sequence: sequence, About: about})
	}
	if err != nil {
		return nil, err
	}
	list, err := entries[T](index)
	for ; len(list) > limit && err == nil; list = list[:len(list)-1] {
		oldest := list[len(list)-1].key
		err = cmp.Or(index.Delete(oldest), full.Delete(oldest))
	}
	return list, err
}

// PutRun stores or replaces a run. Packed may be nil, for a run whose record other nodes hold.
func (s *Store) PutRun(summary runs.Summary, packed []byte) error {
	return s.update(func(tx *bbolt.Tx) error {
		key, records := []byte(summary.ID), tx.Bucket(recordsBucket)
		err := records.Delete(key)
		if err == nil && packed != nil {
			err = put(records, key, packed)
		}
		if err != nil {
			return err
		}
		list, err := enter(tx.Bucket(runsBucket), records, key, summary, KeptRuns)
		for i, total := 0, 0; i < len(list) && err == nil; i++ {
			if total += len(records.Get(list[i].key)); total > KeptRecordBytes && i > 0 {
				err = records.Delete(list[i].key)
			}
		}
		return err
	})
}

// Runs lists the stored runs, newest first.
func (s *Store) Runs() (summaries []runs.Summary, err error) {
	err = s.view(func(tx *bbolt.Tx) error {
		list, err := entries[runs.Summary](tx.Bucket(runsBucket))
		for _, e := range list {
			e.About.Held = tx.Bucket(recordsBucket).Get(e.key) != nil
			summaries = append(summaries, e.About)
		}
		return err
	})
	return summaries, err
}

// Record returns a run's packed record, or nil if the store does not hold it.
func (s *Store) Record(id string) (packed []byte, err error) {
	err = s.view(func(tx *bbolt.Tx) error {
		packed, err = get(tx.Bucket(recordsBucket), []byte(id))
		packed = slices.Clone(packed)
		return err
	})
	return packed, err
}

// Structure is a node's share of what a setup phase built.
type Structure struct {
	Kept   algos.Kept  `json:"kept"`
	Effort runs.Effort `json:"effort"`
}

// PutStructure stores a share, with the id of the run that built it.
func (s *Store) PutStructure(key, builtBy string, share Structure) error {
	return s.update(func(tx *bbolt.Tx) error {
		if err := putJSON(tx.Bucket(structuresBucket), []byte(key), share); err != nil {
			return err
		}
		_, err := enter(tx.Bucket(buildersBucket), tx.Bucket(structuresBucket), []byte(key), builtBy, KeptStructures)
		return err
	})
}

// Structure returns nil if the store holds no such share.
func (s *Store) Structure(key string) (share *Structure, err error) {
	err = s.view(func(tx *bbolt.Tx) error {
		_, err := getJSON(tx.Bucket(structuresBucket), []byte(key), &share)
		return err
	})
	return share, err
}

// Builders returns, for each stored structure, the run that built it.
func (s *Store) Builders() (map[string]string, error) {
	builders := map[string]string{}
	return builders, s.view(func(tx *bbolt.Tx) error {
		list, err := entries[string](tx.Bucket(buildersBucket))
		for _, e := range list {
			builders[string(e.key)] = e.About
		}
		return err
	})
}

func membersKey(topology string) []byte { return []byte("members/" + topology) }

// Member is where another node was last seen.
type Member struct {
	Admin   string `json:"admin"`
	Overlay string `json:"overlay"`
}

// PutMembers stores a topology's members by name, so that a node can rejoin while its seeds are down.
func (s *Store) PutMembers(topology string, members map[string]Member) error {
	return s.update(func(tx *bbolt.Tx) error { return putJSON(tx.Bucket(metaBucket), membersKey(topology), members) })
}

// Members returns what PutMembers stored, if anything.
func (s *Store) Members(topology string) (members map[string]Member, err error) {
	err = s.view(func(tx *bbolt.Tx) error {
		_, err := getJSON(tx.Bucket(metaBucket), membersKey(topology), &members)
		return err
	})
	return members, err
}
