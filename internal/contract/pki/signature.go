package pki

import (
	"crypto/ed25519"
	"crypto/x509"
	"errors"
	"fmt"
)

// Purpose keeps a signature from meaning anything else.
type Purpose string

// The purposes. Those of package letter are a process's key, and a call over a mesh.
const (
	runRequest Purpose = "torpor run request 1\x00"
	Card       Purpose = "torpor card 1\x00"
	Letter     Purpose = "torpor letter 1\x00"
)

// Attest returns a signature.
func (c *Credentials) Attest(purpose Purpose, text []byte) []byte {
	return ed25519.Sign(c.key, append([]byte(purpose), text...))
}

// Verify checks what Attest returned.
func (p Purpose) Verify(signer ed25519.PublicKey, text, signature []byte) bool {
	return ed25519.Verify(signer, append([]byte(p), text...), signature)
}

// Recognize checks that a certificate in DER is one of this network's.
func (c *Credentials) Recognize(der []byte) (holder Holder, key ed25519.PublicKey, err error) {
	certificate, err := x509.ParseCertificate(der)
	if err == nil {
		_, err = c.verify(certificate)
	}
	if err != nil {
		return holder, nil, err
	}
	key, isEd25519 := certificate.PublicKey.(ed25519.PublicKey)
	if !isEd25519 {
		return holder, nil, errors.New("its key is not an Ed25519 key")
	}
	return HolderOf(certificate), key, nil
}

// Signed is a document that any node can trace to the operator, whoever relayed it.
type Signed struct {
	Document    []byte `json:"document"`
	Certificate []byte `json:"certificate"`
	Signature   []byte `json:"signature"`
}

// Sign signs a document with these credentials.
func (c *Credentials) Sign(document []byte) Signed {
	return Signed{Document: document, Certificate: c.Certificate.Leaf.Raw, Signature: c.Attest(runRequest, document)}
}

// VerifyOperator checks that this network's operator signed the document.
func (c *Credentials) VerifyOperator(signed Signed) error {
	signer, key, err := c.Recognize(signed.Certificate)
	switch {
	case err != nil:
	case !signer.IsOperator:
		err = fmt.Errorf("the signer is %q", signer.Name)
	case !runRequest.Verify(key, signed.Document, signed.Signature):
		err = errors.New("the signature is not of this document")
	default:
		return nil
	}
	return fmt.Errorf("the request is not signed by this network's operator: %w", err)
}
