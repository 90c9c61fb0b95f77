package deploy

import (
	"bytes"
	"debug/buildinfo"
	"debug/elf"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

const (
	imageRoot   = "image/rootfs"
	imageDaemon = imageRoot + "/noded"
	// imageUser is the Dockerfile's default, a number that by convention no account has.
	imageUser = 65532

	staticCure = "build one with `CGO_ENABLED=0 GOOS=linux go build ./cmd/noded`, and name it with --noded"
)

// daemon is the binary to ship. A ctl will do, since under the name noded it acts as that.
type daemon struct {
	source string
	data   []byte
	// arch is as Go and Kubernetes spell it.
	arch string
	// loader is empty if the binary is static.
	loader    string
	libraries []string
	// shared holds the loader and the libraries, as files of the image.
	shared []file
}

func findDaemon(chosen string) (string, error) {
	if chosen != "" {
		return chosen, nil
	}
	self, err := os.Executable()
	if err != nil {
		return "", err
	}
	beside := filepath.Join(filepath.Dir(self), "noded")
	if info, err := os.Stat(beside); err == nil && info.Mode().IsRegular() {
		return beside, nil
	}
	return self, nil
}

func loadDaemon(path string) (*daemon, error) {
	// This reads only the headers, so a file of another kind is never loaded whole.
	info, err := buildinfo.ReadFile(path)
	if err != nil {
		return nil, fmt.Errorf("no noded to deploy: %w; %s", err, staticCure)
	}
	if !strings.HasSuffix(info.Path, "/cmd/noded") && !strings.HasSuffix(info.Path, "/cmd/ctl") {
		return nil, fmt.Errorf("%s is neither noded nor ctl; %s", path, staticCure)
	}
	build := map[string]string{}
	for _, setting := range info.Settings {
		build[setting.Key] = setting.Value
	}
	if build["GOOS"] != "linux" {
		return nil, fmt.Errorf("%s is built for %s, and nodes run on Linux; %s", path, build["GOOS"], staticCure)
	}
	b := &daemon{source: path, arch: build["GOARCH"]}
	if b.data, err = os.ReadFile(path); err != nil {
		return nil, err
	}
	if err := b.readLinkage(); err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return b, nil
}

func (b *daemon) readLinkage() error {
	binary, err := elf.NewFile(bytes.NewReader(b.data))
	if err != nil {
		return err
	}
	at := slices.IndexFunc(binary.Progs, func(p *elf.Prog) bool { return p.Type == elf.PT_INTERP })
	if at < 0 {
		return nil
	}
	loader, err := io.ReadAll(binary.Progs[at].Open())
	if err != nil {
		return err
	}
	b.loader = strings.TrimRight(string(loader), "\x00")
	b.libraries, err = binary.ImportedLibraries()
	return err
}

// addDaemon adds noded and, unless the target is systemd, the rest of the image's build context.
func (d *deployment) addDaemon() error {
	b := d.daemon
	d.add(d.target().daemonPath, b.data, programMode)
	if d.Target == systemd {
		if b.loader != "" {
			d.warn("%s is dynamically linked, so the hosts need a C library as new as this machine's; for a static noded, %s", b.source, staticCure)
		}
		return nil
	}
	d.add("image/Dockerfile", asset("Dockerfile"), publicMode)
	d.add("image/data/.keep", nil, publicMode)
	if b.loader == "" {
		return nil
	}
	d.warn("%s is dynamically linked, so the image gets this machine's C library too; for a static noded, %s", b.source, staticCure)
	for _, library := range b.shared {
		d.add(library.path, library.data, library.mode)
	}
	return nil
}

// readShared reads what a dynamic binary needs in an empty image. A C library lies beside its loader.
func (b *daemon) readShared() error {
	if b.loader == "" {
		return nil
	}
	loader, err := filepath.EvalSymlinks(b.loader)
	read := func(from, to string) {
		if err == nil {
			b.shared = append(b.shared, file{path: filepath.Join(imageRoot, filepath.Clean("/"+to)), mode: programMode})
			b.shared[len(b.shared)-1].data, err = os.ReadFile(from)
		}
	}
	read(loader, b.loader)
	for _, name := range b.libraries {
		read(filepath.Join(filepath.Dir(loader), name), "lib/"+name)
	}
	if err != nil {
		return fmt.Errorf("%s is dynamically linked, and its libraries are not on this machine (%w); %s", b.source, err, staticCure)
	}
	return nil
}

// imageTag changes with anything in the image, so that an upgrade cannot be mistaken for what runs already.
func (d *deployment) imageTag(owner string) string {
	contents := [][]byte{[]byte(owner)}
	for _, f := range d.files {
		if strings.HasPrefix(f.path, "image/") {
			contents = append(contents, f.data)
		}
	}
	return digest(contents...)
}
