package pki

import (
	"crypto/ed25519"
	"crypto/rand"
	"crypto/tls"
	"crypto/x509"
	"encoding/pem"
	"errors"
	"time"
)

// ParseAuthority reads an authority back, even one that has expired.
func ParseAuthority(pair KeyPair) (*Authority, error) {
	parsed, err := tls.X509KeyPair(pair.Certificate, pair.Key)
	if err != nil {
		return nil, err
	}
	key, ok := parsed.PrivateKey.(ed25519.PrivateKey)
	if !ok || !parsed.Leaf.IsCA {
		return nil, errors.New("it is not a Torpor authority")
	}
	return &Authority{KeyPair: pair, certificate: parsed.Leaf, key: key}, nil
}

// Renew signs one of the authority's certificates again, or its own, with a new end. Names and keys stay
// the same, so old and new certificates work together while they are handed out, and no key has to travel.
func (a *Authority) Renew(certificate []byte, until time.Time) ([]byte, error) {
	block, _ := pem.Decode(certificate)
	if block == nil {
		return nil, errors.New("it holds no PEM certificate")
	}
	old, err := x509.ParseCertificate(block.Bytes)
	if err != nil {
		return nil, err
	}
	if old.CheckSignatureFrom(a.certificate) != nil {
		return nil, errors.New("this network's authority did not issue it")
	}
	old.SerialNumber, old.NotBefore, old.NotAfter = nil, time.Now().Add(-backdating), until
	signed, err := x509.CreateCertificate(rand.Reader, old, a.certificate, old.PublicKey, a.key)
	return pem.EncodeToMemory(&pem.Block{Type: "CERTIFICATE", Bytes: signed}), err
}
