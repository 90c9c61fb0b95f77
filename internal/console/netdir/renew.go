package netdir

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"time"

	"example.com/torpor/internal/contract/pki"
	"example.com/torpor/internal/safefile"
)

// Renew gives every certificate in the folder a new end. It changes no key, and no file unless all can be renewed.
func (d *Dir) Renew(until time.Time) error {
	authorityPath := filepath.Join(d.Path, authorityFile)
	certificate, certificateErr := os.ReadFile(authorityPath)
	key, keyErr := os.ReadFile(filepath.Join(d.Path, authorityKeyFile))
	if err := errors.Join(certificateErr, keyErr); err != nil {
		return fmt.Errorf("renewing needs the network's authority: %w", err)
	}
	authority, err := pki.ParseAuthority(pki.KeyPair{Certificate: certificate, Key: key})
	if err != nil {
		return fmt.Errorf("%s: %w", authorityPath, err)
	}
	paths := []string{authorityPath, filepath.Join(d.Path, operatorFile)}
	for id := range d.Nodes {
		paths = append(paths, d.File(id, authorityFile), d.File(id, nodeFile))
	}
	renewed := make([][]byte, len(paths))
	for i, path := range paths {
		old, err := os.ReadFile(path)
		if err != nil {
			return err
		}
		if renewed[i], err = authority.Renew(old, until); err != nil {
			return fmt.Errorf("%s: %w", path, err)
		}
	}
	for i, path := range paths {
		if err := safefile.Write(path, renewed[i], 0o644); err != nil {
			return err
		}
	}
	return nil
}
