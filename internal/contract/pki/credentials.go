package pki

import (
	"crypto/ed25519"
	"crypto/hkdf"
	"crypto/rand"
	"crypto/sha256"
	"crypto/tls"
	"crypto/x509"
	"encoding/hex"
	"errors"
	"fmt"
	"os"
	"slices"
	"strings"
	"time"
)

// signingContext keeps a request's signature from meaning anything else.
const signingContext = "torpor run request 1\x00"

// Credentials is what a node or the operator holds.
type Credentials struct {
	Certificate tls.Certificate
	Authority   *x509.CertPool
	// Expires is the end of the certificate or of its authority, whichever comes first.
	Expires time.Time
	// AuthorityKey is the public key of the network's authority, which outlasts renewals.
	AuthorityKey []byte
	key          ed25519.PrivateKey
}

// Load reads three PEM files and checks that they belong together.
func Load(authorityFile, certificateFile, keyFile string) (*Credentials, error) {
	var pems [3][]byte
	for i, file := range []string{authorityFile, certificateFile, keyFile} {
		var err error
		if pems[i], err = os.ReadFile(file); err != nil {
			return nil, err
		}
	}
	credentials, err := Parse(pems[0], KeyPair{Certificate: pems[1], Key: pems[2]})
	if invalid, ok := errors.AsType[x509.CertificateInvalidError](err); ok && invalid.Reason == x509.Expired {
		return nil, fmt.Errorf("%s or %s is out of date (%s); check this machine's clock, or use `ctl renew`", certificateFile, authorityFile, invalid.Detail)
	}
	if err != nil {
		return nil, fmt.Errorf("%s, %s and %s are not one network's credentials: %w", authorityFile, certificateFile, keyFile, err)
	}
	return credentials, nil
}

// Parse is Load for credentials in memory.
func Parse(authority []byte, pair KeyPair) (*Credentials, error) {
	c := &Credentials{Authority: x509.NewCertPool()}
	if !c.Authority.AppendCertsFromPEM(authority) {
		return nil, errors.New("the authority's file holds no PEM certificate")
	}
	var err error
	if c.Certificate, err = tls.X509KeyPair(pair.Certificate, pair.Key); err != nil {
		return nil, err
	}
	var ok bool
	if c.key, ok = c.Certificate.PrivateKey.(ed25519.PrivateKey); !ok {
		return nil, errors.New("the key is not an Ed25519 key")
	}
	chain, err := c.verify(c.Certificate.Leaf)
	if err != nil {
		return c, err
	}
	c.Expires = slices.MinFunc(chain, func(a, b *x509.Certificate) int { return a.NotAfter.Compare(b.NotAfter) }).NotAfter
	c.AuthorityKey = chain[len(chain)-1].RawSubjectPublicKeyInfo
	return c, nil
}

func (c *Credentials) verify(certificate *x509.Certificate) (chain []*x509.Certificate, err error) {
	chains, err := certificate.Verify(x509.VerifyOptions{Roots: c.Authority, KeyUsages: []x509.ExtKeyUsage{x509.ExtKeyUsageClientAuth}})
	if err != nil {
		return nil, err
	}
	return chains[0], nil
}

// ServerTLS admits any holder of this network's certificates. Handlers check the role.
func (c *Credentials) ServerTLS() *tls.Config {
	return &tls.Config{
		Certificates: []tls.Certificate{c.Certificate}, MinVersion: tls.VersionTLS13,
		ClientCAs: c.Authority, ClientAuth: tls.RequireAndVerifyClientCert, SessionTicketsDisabled: true,
	}
}

// ClientTLS accepts only the named node.
func (c *Credentials) ClientTLS(node string) *tls.Config {
	return &tls.Config{
		Certificates: []tls.Certificate{c.Certificate}, MinVersion: tls.VersionTLS13,
		RootCAs: c.Authority, ServerName: NodeIdentity(node),
	}
}

// IsOperator reports whether a verified certificate is the operator's.
func IsOperator(certificate *x509.Certificate) bool {
	return certificate.VerifyHostname(operatorIdentity) == nil
}

// NodeName returns whose a verified certificate is, if it is a node's.
func NodeName(certificate *x509.Certificate) (name string, isNode bool) {
	name = certificate.Subject.CommonName
	return name, certificate.VerifyHostname(NodeIdentity(name)) == nil
}

// Signed is a document that any node can trace to the operator, whoever relayed it.
type Signed struct {
	Document    []byte `json:"document"`
	Certificate []byte `json:"certificate"`
	Signature   []byte `json:"signature"`
}

// Sign signs a document with these credentials.
func (c *Credentials) Sign(document []byte) Signed {
	return Signed{
		Document: document, Certificate: c.Certificate.Leaf.Raw,
		Signature: ed25519.Sign(c.key, append([]byte(signingContext), document...)),
	}
}

// VerifyOperator checks that this network's operator signed the document.
func (c *Credentials) VerifyOperator(signed Signed) error {
	signer, err := x509.ParseCertificate(signed.Certificate)
	if err == nil {
		_, err = c.verify(signer)
	}
	if err == nil && !IsOperator(signer) {
		err = fmt.Errorf("the signer is %q", signer.Subject.CommonName)
	}
	if err == nil {
		err = signer.CheckSignature(x509.PureEd25519, append([]byte(signingContext), signed.Document...), signed.Signature)
	}
	if err != nil {
		return fmt.Errorf("the request is not signed by this network's operator: %w", err)
	}
	return nil
}

// Secret derives a key for one purpose from the private key, so it is the same after a restart.
func (c *Credentials) Secret(purpose string) [32]byte {
	secret, _ := hkdf.Key(sha256.New, c.key.Seed(), nil, purpose, 32) // fails only for excessive lengths
	return [32]byte(secret)
}

// NewOverlayKey returns the contents of a new overlay key file.
func NewOverlayKey() []byte {
	var key [32]byte
	_, _ = rand.Read(key[:]) // never fails
	return fmt.Appendf(nil, "%x\n", key)
}

// LoadOverlayKey reads the key that all nodes of a network share.
func LoadOverlayKey(file string) (key [32]byte, err error) {
	text, err := os.ReadFile(file)
	if err != nil {
		return key, err
	}
	decoded, err := hex.DecodeString(strings.TrimSpace(string(text)))
	if err != nil || len(decoded) != len(key) {
		return key, fmt.Errorf("%s is not an overlay key: it must hold 64 hexadecimal digits", file)
	}
	return [32]byte(decoded), nil
}
