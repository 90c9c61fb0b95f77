package letter

import (
	"crypto/aes"
	"crypto/cipher"
	"crypto/ecdh"
	"crypto/ed25519"
	"crypto/hkdf"
	"crypto/sha256"
	"errors"
	"maps"
	"slices"

	"example.com/torpor/internal/contract/pki"
	"example.com/torpor/internal/wire"
)

const (
	keyBytes = 32
	// rememberedCallers bounds the processes whose cards are kept. Each command of ctl is one.
	rememberedCallers = 64
	// A letter may be overtaken by this many of its sender's to the same node. After that it cannot be told from a repeat.
	replayWindow = 256
)

// card is a process's key, and who vouches for it.
type card struct {
	pki.Holder
	signer ed25519.PublicKey
	public *ecdh.PublicKey
}

func writeCard(credentials *pki.Credentials, public *ecdh.PublicKey) []byte {
	return slices.Concat(public.Bytes(), credentials.Attest(pki.Card, public.Bytes()), credentials.Certificate.Leaf.Raw)
}

func readCard(credentials *pki.Credentials, data []byte) (c card, err error) {
	r := wire.Read(data)
	key, signature := r.Bytes(keyBytes), r.Bytes(ed25519.SignatureSize)
	if c.Holder, c.signer, err = credentials.Recognize(r.Rest()); err != nil {
		return c, err
	}
	if !pki.Card.Verify(c.signer, key, signature) {
		return c, errors.New("its holder has not signed the key")
	}
	c.public, err = ecdh.X25519().NewPublicKey(key)
	return c, err
}

// derive returns the key of the answers that one process gives another. The peer is whichever of the two is not this one.
func (k *Keyring) derive(caller, answerer, peer *ecdh.PublicKey) (cipher.AEAD, error) {
	shared, err := k.private.ECDH(peer)
	if err != nil {
		return nil, err
	}
	secret, _ := hkdf.Key(sha256.New, shared, slices.Concat(caller.Bytes(), answerer.Bytes()), "torpor answers 1", keyBytes) // these lengths are valid
	block, _ := aes.NewCipher(secret)
	return cipher.NewGCM(block)
}

// caller is a process that has written to this one.
type caller struct {
	card
	key cipher.AEAD
	// usedAt is the count of letters read when it last wrote.
	usedAt int64
	// Its letters up to the number floor count as read, and so do those in recent, which is sorted.
	floor  int64
	recent []int64
}

// caller returns nil for a process that is not known, unless it shows a valid card.
func (k *Keyring) caller(sender session, shown []byte) *caller {
	k.mu.Lock()
	defer k.mu.Unlock()
	if known := k.callers[sender]; known != nil || len(shown) == 0 {
		return known
	}
	card, err := readCard(k.credentials, shown)
	if err != nil || session(card.public.Bytes()) != sender {
		return nil
	}
	key, err := k.derive(card.public, k.private.PublicKey(), card.public)
	if err != nil {
		return nil
	}
	if len(k.callers) >= rememberedCallers {
		delete(k.callers, slices.MinFunc(slices.Collect(maps.Keys(k.callers)), func(a, b session) int { return int(k.callers[a].usedAt - k.callers[b].usedAt) }))
	}
	k.callers[sender] = &caller{card: card, key: key, usedAt: k.read}
	return k.callers[sender]
}

// admit reports whether a letter is new, and notes it.
func (k *Keyring) admit(from *caller, number int64) bool {
	k.mu.Lock()
	defer k.mu.Unlock()
	at, seen := slices.BinarySearch(from.recent, number)
	if seen || number <= from.floor {
		return false
	}
	k.read++
	if from.usedAt, from.recent = k.read, slices.Insert(from.recent, at, number); len(from.recent) > replayWindow {
		from.floor, from.recent = from.recent[0], from.recent[1:]
	}
	return true
}
