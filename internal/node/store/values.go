package store

import (
	"encoding/binary"
	"encoding/json"
	"fmt"
	"hash/crc32"

	"go.etcd.io/bbolt"
)

func checksum(key, value []byte) uint32 {
	return crc32.Update(crc32.ChecksumIEEE(key), crc32.IEEETable, value)
}

func put(bucket *bbolt.Bucket, key, value []byte) error {
	return bucket.Put(key, append(binary.BigEndian.AppendUint32(nil, checksum(key, value)), value...))
}

// get returns nil for a key that is missing. The value is valid only within the transaction.
func get(bucket *bbolt.Bucket, key []byte) ([]byte, error) {
	stored := bucket.Get(key)
	if stored == nil {
		return nil, nil
	}
	if len(stored) < crc32.Size || binary.BigEndian.Uint32(stored) != checksum(key, stored[crc32.Size:]) {
		return nil, damage{fmt.Errorf("the checksum of %.80q is wrong", key)}
	}
	return stored[crc32.Size:], nil
}

func putJSON[T any](bucket *bbolt.Bucket, key []byte, value T) error {
	text, err := json.Marshal(value)
	if err != nil {
		return err
	}
	return put(bucket, key, text)
}

func getJSON[T any](bucket *bbolt.Bucket, key []byte, value *T) (found bool, err error) {
	text, err := get(bucket, key)
	if text == nil {
		return false, err
	}
	if err := json.Unmarshal(text, value); err != nil {
		return false, damage{err}
	}
	return true, nil
}
