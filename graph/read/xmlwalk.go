package read

import (
	"encoding/xml"
	"errors"
	"fmt"
	"html"
	"io"
	"maps"
	"strings"
)

// xmlWalker visits the elements of a document in order, without building a tree.
type xmlWalker struct {
	decoder *xml.Decoder
	depth   int
}

type element struct {
	xml.StartElement
	line int
}

func (e element) is(name string) bool { return strings.EqualFold(e.Name.Local, name) }

func (e element) attr(name string) string {
	for _, a := range e.Attr {
		if strings.EqualFold(a.Name.Local, name) && a.Name.Space == "" {
			return a.Value
		}
	}
	return ""
}

// parseXML tells the formats apart by their root.
func parseXML(text string, d *draft) error {
	w, roots := newXMLWalker(text), 0
	err := w.children(func(root element) error {
		switch roots++; {
		case roots > 1:
			return lineError{root.line, errSecondGraph}
		case root.is("graphml"):
			d.format = "graphml"
			return parseGraphML(w, d)
		case root.is("network"):
			d.format = sndlibXMLFormat
			return (&sndlibXMLParser{xmlWalker: w, draft: d}).network(root)
		case root.is("html"):
			return errors.New("the file is a web page; download the raw graph file instead")
		}
		return fmt.Errorf("XML with the root <%.40s> is not supported; %s", root.Name.Local, convertCure)
	})
	if err == nil && roots == 0 {
		return errors.New("the file holds no XML element; fetch it again if it was cut short, or pass another --format")
	}
	return err
}

func newXMLWalker(text string) *xmlWalker {
	// The decoder refuses version 1.1, which differs in nothing that a graph needs.
	if rest, newer := strings.CutPrefix(text, `<?xml version="1.1"`); newer {
		text = `<?xml version="1.0"` + rest
	}
	decoder := xml.NewDecoder(strings.NewReader(text))
	decoder.Entity = maps.Clone(xml.HTMLEntity)
	// The text is UTF-8 by now, whatever it declares.
	decoder.CharsetReader = func(_ string, input io.Reader) (io.Reader, error) { return input, nil }
	return &xmlWalker{decoder: decoder}
}

// content reads up to the end of the current element, or of the document, and returns
// the text directly inside. The visitor must consume each child that it is given.
func (w *xmlWalker) content(visit func(element) error) (string, error) {
	var text []byte
	for {
		line, _ := w.decoder.InputPos()
		next, err := w.decoder.Token()
		if errors.Is(err, io.EOF) {
			return "", nil
		}
		if syntax, ok := errors.AsType[*xml.SyntaxError](err); ok {
			return "", lineError{syntax.Line, fmt.Errorf("malformed XML: %.120q; repair the file or export it again", syntax.Msg)}
		}
		if err != nil {
			return "", lineError{line, err}
		}
		switch next := next.(type) {
		case xml.EndElement:
			w.depth--
			return strings.TrimSpace(string(text)), nil
		case xml.CharData:
			text = append(text, next...)
		case xml.Directive:
			w.defineEntities(next)
		case xml.StartElement:
			if w.depth++; w.depth > maxNesting {
				return "", lineError{line, errTooDeep}
			}
			if err := visit(element{next, line}); err != nil {
				return "", err
			}
		}
	}
}

func (w *xmlWalker) children(visit func(element) error) error {
	_, err := w.content(visit)
	return err
}

func (w *xmlWalker) skip(element) error { return w.children(w.skip) }

// descendants visits every element within the current one, with the text directly inside it.
func (w *xmlWalker) descendants(visit func(e element, text string) error) error {
	return w.children(w.descend(visit))
}

func (w *xmlWalker) descend(visit func(e element, text string) error) func(element) error {
	return func(e element) error {
		text, err := w.content(w.descend(visit))
		if err != nil {
			return err
		}
		return visit(e, text)
	}
}

// Only short, literal entities are defined. None can load a file or expand another.
var entityDeclaration = lazily(`<!ENTITY\s+([\w.-]+)\s+("(?:[^"&]|&#\w+;){0,100}"|'(?:[^'&]|&#\w+;){0,100}')`)

func (w *xmlWalker) defineEntities(doctype xml.Directive) {
	for _, match := range entityDeclaration().FindAllStringSubmatch(string(doctype), maxAttributes) {
		w.decoder.Entity[match[1]] = html.UnescapeString(match[2][1 : len(match[2])-1])
	}
}
