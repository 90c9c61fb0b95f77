// Package pki makes and checks a network's credentials. Each network has its own
// certificate authority, which signs one certificate per node and one for the operator.
package pki

import (
	"crypto/ed25519"
	"crypto/rand"
	"crypto/sha256"
	"crypto/x509"
	"crypto/x509/pkix"
	"encoding/hex"
	"encoding/pem"
	"time"
)

const (
	// backdating lets a node whose clock is behind accept new certificates.
	backdating = 48 * time.Hour
	// Lifetime is that of new certificates.
	Lifetime = 10 * 365 * 24 * time.Hour

	// A certificate's one DNS name says what its holder may do.
	operatorIdentity = "operator.torpor.invalid"
	nodeSuffix       = ".node.torpor.invalid"
)

// NodeIdentity is the DNS name in a node's certificate. It is a hash, because node names may be any text.
func NodeIdentity(name string) string {
	digest := sha256.Sum256([]byte(name))
	return hex.EncodeToString(digest[:20]) + nodeSuffix
}

// KeyPair is a certificate and its private key, in PEM.
type KeyPair struct {
	Certificate, Key []byte
}

// Authority issues the certificates of one network.
type Authority struct {
	KeyPair
	certificate *x509.Certificate
	key         ed25519.PrivateKey
}

// NewAuthority makes a self-signed authority.
func NewAuthority() (*Authority, error) {
	a := &Authority{certificate: template("Torpor network " + rand.Text()[:8])}
	a.certificate.IsCA, a.certificate.MaxPathLenZero, a.certificate.KeyUsage = true, true, x509.KeyUsageCertSign
	_, a.key, _ = ed25519.GenerateKey(nil) // the default source cannot fail
	var err error
	a.KeyPair, err = a.sign(a.certificate, a.key)
	return a, err
}

// IssueNode makes the credentials of one node.
func (a *Authority) IssueNode(name string) (KeyPair, error) {
	return a.issue(name, NodeIdentity(name), x509.ExtKeyUsageClientAuth, x509.ExtKeyUsageServerAuth)
}

// IssueOperator makes the credentials that start and read runs.
func (a *Authority) IssueOperator() (KeyPair, error) {
	return a.issue("operator", operatorIdentity, x509.ExtKeyUsageClientAuth)
}

func (a *Authority) issue(name, identity string, uses ...x509.ExtKeyUsage) (KeyPair, error) {
	certificate := template(name)
	certificate.DNSNames, certificate.KeyUsage, certificate.ExtKeyUsage = []string{identity}, x509.KeyUsageDigitalSignature, uses
	_, key, _ := ed25519.GenerateKey(nil)
	return a.sign(certificate, key)
}

func template(name string) *x509.Certificate {
	now := time.Now()
	return &x509.Certificate{
		Subject:   pkix.Name{CommonName: name},
		NotBefore: now.Add(-backdating), NotAfter: now.Add(Lifetime), BasicConstraintsValid: true,
	}
}

func (a *Authority) sign(certificate *x509.Certificate, key ed25519.PrivateKey) (KeyPair, error) {
	signed, err := x509.CreateCertificate(rand.Reader, certificate, a.certificate, key.Public(), a.key)
	if err != nil {
		return KeyPair{}, err
	}
	private, err := x509.MarshalPKCS8PrivateKey(key)
	return KeyPair{
		Certificate: pem.EncodeToMemory(&pem.Block{Type: "CERTIFICATE", Bytes: signed}),
		Key:         pem.EncodeToMemory(&pem.Block{Type: "PRIVATE KEY", Bytes: private}),
	}, err
}
