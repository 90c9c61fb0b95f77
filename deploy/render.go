package deploy

import (
	"bytes"
	"embed"
	"encoding/base64"
	"io/fs"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"text/template"

	"example.com/torpor/internal/console/netdir"
)

//go:embed Dockerfile alerts.yml dashboards templates
var assets embed.FS

func asset(name string) []byte {
	data, err := assets.ReadFile(name)
	if err != nil {
		panic(err) // the names are constants
	}
	return data
}

// view is what a template sees.
type view struct {
	Name, Target string
	Nodes        []node
	// Mesh is nil unless the network is one.
	Mesh *netdir.Mesh
	// Inside holds the ports in a container.
	Inside ports
	// Image, Owner and Arch describe a container.
	Image, Owner, Arch string
	// Host is a bundle's machine.
	Host Host
}

// Job is the network's name in Prometheus. The alert rules know it by its prefix.
func (v view) Job() string { return prefixed(v.Name) }

func (d *deployment) view() view {
	return view{Name: d.Name, Target: d.Target, Nodes: d.nodes, Mesh: d.dir.Mesh, Inside: containerPorts, Arch: d.daemon.arch}
}

// escapes keep free text from meaning anything in each kind of file.
var escapes = template.FuncMap{
	// Go's escapes are all valid between YAML's double quotes.
	"yaml":    strconv.Quote,
	"compose": func(text string) string { return strconv.Quote(strings.ReplaceAll(text, "$", "$$")) },
	"unit":    func(text string) string { return strings.ReplaceAll(text, "%", "%%") },
	"base64":  base64.StdEncoding.EncodeToString,
}

func (d *deployment) render(path, name string, v view, mode fs.FileMode) error {
	parsed, err := template.New(name).Funcs(escapes).Parse(string(asset("templates/" + name)))
	if err != nil {
		return err
	}
	var text bytes.Buffer
	err = parsed.Execute(&text, v)
	d.add(path, text.Bytes(), mode)
	return err
}

var plainWord = regexp.MustCompile(`^[\w./][\w./-]*$`)

// argument writes a path in the network's folder as a word of a shell command.
func (d *deployment) argument(name string) string {
	path := filepath.Join(d.path, name)
	if strings.HasPrefix(path, "-") {
		path = "./" + path
	}
	if plainWord.MatchString(path) {
		return path
	}
	return "'" + strings.ReplaceAll(path, "'", `'\''`) + "'"
}
