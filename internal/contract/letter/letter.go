// Package letter keeps the routers of a mesh from forging or altering the calls that they relay.
//
// Each process makes an X25519 key when it starts, and signs that with its certificate's key: its card. A letter is signed
// and not secret, so that one can go to all nodes, and needs no exchange beforehand. An answer is under AES-GCM, with a key that
// only the two processes can derive. Cards travel with the first letter between two processes, and with its answer.
package letter

import (
	"cmp"
	"crypto/cipher"
	"crypto/ecdh"
	"crypto/ed25519"
	"encoding/binary"
	"errors"
	"fmt"
	"slices"
	"sync"

	"example.com/torpor/internal/contract/pki"
	"example.com/torpor/internal/wire"
)

// ErrStranger means that the node does not know the sender, and has done nothing. Send the letter again, WithCard.
var ErrStranger = errors.New("it does not accept this sender's credentials; check its clock, and that both belong to one network")

var errAltered = errors.New("a relay has altered or repeated the call or its answer")

// The first byte of an answer. Only a sealed one proves anything.
const (
	sealed = iota
	sealedWithCard
	stranger
	unacceptable
	// otherProtocol is followed by the node's own.
	otherProtocol
)

const sessionBytes = 8

// session is the start of a process's X25519 key.
type session [sessionBytes]byte

// Keyring is one process's keys. Any goroutine may use it.
type Keyring struct {
	credentials *pki.Credentials
	name        string
	protocol    byte
	private     *ecdh.PrivateKey
	card        []byte

	mu sync.Mutex
	// written counts its letters, and read those of others. answered counts its answers, so that no nonce is used twice.
	written, read, answered int64
	callers                 map[session]*caller
	// answerers holds, by node, the key of its latest process.
	answerers map[string]cipher.AEAD
}

// NewKeyring takes letters only from those who speak the same protocol.
func NewKeyring(credentials *pki.Credentials, protocol byte) *Keyring {
	private, _ := ecdh.X25519().GenerateKey(nil) // the default source cannot fail
	return &Keyring{
		credentials: credentials, name: credentials.Certificate.Leaf.Subject.CommonName, protocol: protocol, private: private,
		card: writeCard(credentials, private.PublicKey()), callers: map[session]*caller{}, answerers: map[string]cipher.AEAD{},
	}
}

// Sent is a letter, as its sender keeps it. One goroutine at a time may use it.
type Sent struct {
	keys     *Keyring
	number   int64
	withCard bool
	// signed is all but the card.
	signed []byte
	// nonces holds that of each node's latest answer, and opened its key.
	nonces map[string]int64
	opened map[string]cipher.AEAD
}

// signedText binds a letter to its sender's process, and to its node unless it is for several.
func signedText(sender *ecdh.PublicKey, addressee string, text []byte) []byte {
	return append(wire.AppendText(sender.Bytes(), addressee), text...)
}

// Write signs a letter. If it is for several nodes, any node of the network will accept it.
func (k *Keyring) Write(to []string, content []byte) *Sent {
	k.mu.Lock()
	k.written++
	s := &Sent{keys: k, number: k.written, nonces: map[string]int64{}, opened: map[string]cipher.AEAD{}}
	s.withCard = slices.ContainsFunc(to, func(node string) bool { return k.answerers[node] == nil })
	k.mu.Unlock()
	var addressee string
	if len(to) == 1 {
		addressee = to[0]
	}
	text := append(wire.AppendCounts([]byte{wire.PackFlags(addressee != "")}, s.number), deflate(content)...)
	s.signed = append(k.credentials.Attest(pki.Letter, signedText(k.private.PublicKey(), addressee, text)), text...)
	return s
}

// WithCard returns the same letter, for nodes that have restarted or forgotten its sender.
func (s *Sent) WithCard() *Sent {
	return &Sent{keys: s.keys, number: s.number, withCard: true, signed: s.signed, nonces: map[string]int64{}, opened: map[string]cipher.AEAD{}}
}

// Bytes is what a [Keyring.Read] takes.
func (s *Sent) Bytes() []byte {
	data := append([]byte{s.keys.protocol}, s.keys.private.PublicKey().Bytes()[:sessionBytes]...)
	var card []byte
	if s.withCard {
		card = s.keys.card
	}
	return append(wire.AppendText(data, card), s.signed...)
}

// Received is a letter that its sender has signed, and that has not come before.
type Received struct {
	From    pki.Holder
	Content []byte

	keys     *Keyring
	key      cipher.AEAD
	number   int64
	withCard bool
}

// Read returns a letter, or else the answer that says why it is not taken.
func (k *Keyring) Read(data []byte) (received *Received, rebuff []byte) {
	r := wire.Read(data)
	if r.Byte() != k.protocol {
		return nil, []byte{otherProtocol, k.protocol}
	}
	var sender session
	copy(sender[:], r.Bytes(sessionBytes))
	card, signature, text := r.Text(), r.Bytes(ed25519.SignatureSize), r.Rest()
	from := k.caller(sender, card)
	if from == nil {
		return nil, []byte{stranger}
	}
	r = wire.Read(text)
	var addressee string
	if r.Byte() != 0 {
		addressee = k.name
	}
	number := r.Count()
	if !pki.Letter.Verify(from.signer, signedText(from.public, addressee, text), signature) || !k.admit(from, number) {
		return nil, []byte{unacceptable}
	}
	content, err := inflate(r.Rest(), maxLetterBytes)
	if err != nil {
		return nil, []byte{unacceptable}
	}
	return &Received{From: from.Holder, Content: content, keys: k, key: from.key, number: number, withCard: len(card) > 0}, nil
}

func nonceOf(count int64) []byte {
	return binary.BigEndian.AppendUint64(make([]byte, 4), uint64(count))
}

// Answer seals one. One goroutine at a time may call it.
func (r *Received) Answer(content []byte, last bool) []byte {
	k, data := r.keys, []byte{sealed}
	if r.withCard {
		data, r.withCard = wire.AppendText([]byte{sealedWithCard}, k.card), false
	}
	k.mu.Lock()
	k.answered++
	count := k.answered
	k.mu.Unlock()
	plain := append([]byte{wire.PackFlags(last)}, deflate(content)...)
	return r.key.Seal(wire.AppendCounts(data, count), nonceOf(count), plain, wire.AppendCounts(nil, r.number))
}

// Open returns a node's answer to this letter, unless a later one has been opened.
func (s *Sent) Open(node string, data []byte) (content []byte, last bool, err error) {
	r := wire.Read(data)
	key, err := s.keyFor(node, &r)
	if err != nil {
		return nil, false, err
	}
	count := r.Count()
	plain, err := key.Open(nil, nonceOf(count), r.Rest(), wire.AppendCounts(nil, s.number))
	if err != nil || len(plain) == 0 || count <= s.nonces[node] {
		s.keys.setAnswerer(node, nil) // so that the next letter asks for its card
		return nil, false, errAltered
	}
	if s.opened[node] == nil {
		s.keys.setAnswerer(node, key)
	}
	s.nonces[node], s.opened[node] = count, key
	content, err = inflate(plain[1:], maxAnswerBytes)
	return content, plain[0] != 0, err
}

func (s *Sent) keyFor(node string, r *wire.Reader) (cipher.AEAD, error) {
	k := s.keys
	switch r.Byte() {
	case stranger:
		return nil, ErrStranger
	case otherProtocol:
		return nil, fmt.Errorf("it speaks protocol %d, and the caller %d; run one version everywhere", r.Byte(), k.protocol)
	case sealedWithCard:
		card, err := readCard(k.credentials, r.Text())
		if err == nil && (!card.IsNode || card.Name != node) {
			err = fmt.Errorf("it is that of %q", card.Name)
		}
		if err != nil {
			return nil, fmt.Errorf("the certificate in its answer is refused: %w", err)
		}
		return k.derive(k.private.PublicKey(), card.public, card.public)
	case sealed:
		k.mu.Lock()
		defer k.mu.Unlock()
		if key := cmp.Or(s.opened[node], k.answerers[node]); key != nil {
			return key, nil
		}
	}
	return nil, errAltered
}

func (k *Keyring) setAnswerer(node string, key cipher.AEAD) {
	k.mu.Lock()
	defer k.mu.Unlock()
	k.answerers[node] = key
}
