// Package page draws a result, a comparison or growth curves as one HTML page that needs no network. It also serves a mesh's live page.
//
// The page is fixed text, but for one block of JSON and a plot. Its scripts put names into it only as text.
package page

import (
	"bytes"
	"crypto/sha256"
	"embed"
	"encoding/base64"
	"encoding/json"
	"fmt"
	"html"
	"strings"

	"example.com/torpor/internal/console/report"
)

//go:embed assets
var assets embed.FS

// scripts share one scope, in this order.
var scripts = []string{"dom", "numbers", "scales", "network", "camera", "shapes", "map", "controls", "legend", "inspector", "timeline", "table", "methods", "explorer", "main"}

// HTML returns the page of a valid document.
func HTML(saved report.Saved) []byte {
	var plot []byte
	if saved.Growth != nil {
		plot = Plot(*saved.Growth)
	}
	return assemble("page.html", scripts, newModel(saved), string(plot), "")
}

// assemble fills a frame in. The allowance is added to its content security policy.
func assemble(frame string, scripts []string, model model, plot, allowance string) []byte {
	// Marshal writes <, > and & as escapes, so no name can end the block.
	data, err := json.Marshal(model)
	if err != nil {
		panic(fmt.Sprintf("page: the model does not encode: %v", err))
	}
	script := "\"use strict\";\n"
	for _, name := range scripts {
		script += asset(name + ".js")
	}
	style := asset("page.css") + asset("map.css")
	var page bytes.Buffer
	_, _ = strings.NewReplacer( // a Buffer cannot fail
		"{{policy}}", fmt.Sprintf("default-src 'none'; script-src %s; style-src %s; base-uri 'none'; form-action 'none'%s", digest(script), digest(style), allowance),
		"{{title}}", html.EscapeString(model.Title), "{{style}}", style, "{{plot}}", plot, "{{data}}", string(data), "{{script}}", script,
	).WriteString(&page, asset(frame))
	return page.Bytes()
}

// asset has Unix line ends however it was checked out, since a browser hashes it with those.
func asset(name string) string {
	text, err := assets.ReadFile("assets/" + name)
	if err != nil {
		panic(err)
	}
	return strings.ReplaceAll(string(text), "\r\n", "\n")
}

// digest names some inline text in a content security policy.
func digest(text string) string {
	sum := sha256.Sum256([]byte(text))
	return "'sha256-" + base64.StdEncoding.EncodeToString(sum[:]) + "'"
}
