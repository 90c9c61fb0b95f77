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

// Holder is whose a certificate is.
type Holder struct {
	Name               string
	IsNode, IsOperator bool
}

// HolderOf reads a certificate that has been verified.
func HolderOf(certificate *x509.Certificate) Holder {
	name := certificate.Subject.CommonName
	return Holder{Name: name, IsNode: certificate.VerifyHostname(NodeIdentity(name)) == nil, IsOperator: certificate.VerifyHostname(operatorIdentity) == nil}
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
