package report

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"strconv"
	"strings"

	"example.com/torpor/internal/textfile"
)

// The limits of a document that is read back.
const (
	maxSavedBytes = 512 << 20
	maxMethods    = 64
	// MaxSizes is the most graphs in a [Growth].
	MaxSizes = 64
)

// Saved is a document that can be made into a page. Exactly one of the first three fields is set.
type Saved struct {
	Result     *Document
	Comparison *ComparisonDocument
	Growth     *Growth
	// Warning says what had to be guessed about the file.
	Warning string
}

var errForeign = errors.New("this is not a result of Torpor's; save one with --json, as in `ctl sim sssp --graph grid:8x8 --source 0 --json > result.json`")

// ReadSaved reads what sim, run, show or compare wrote with --json, in any encoding that a shell may have given it.
func ReadSaved(from io.Reader) (Saved, error) {
	data, err := io.ReadAll(io.LimitReader(from, maxSavedBytes+1))
	if err != nil {
		return Saved{}, err
	}
	if len(data) > maxSavedBytes {
		return Saved{}, fmt.Errorf("the limit for a result is %d MiB; run on a smaller graph", maxSavedBytes>>20)
	}
	text, warning, err := textfile.Decode(data)
	switch text = strings.TrimSpace(text); {
	case err != nil:
		return Saved{}, err
	case text == "":
		return Saved{}, errors.New("the file is empty; see whether the command that wrote it failed")
	case text[0] != '{':
		return Saved{}, errForeign
	}
	saved, err := decodeSaved([]byte(text))
	if err != nil {
		return Saved{}, err
	}
	saved.Warning = warning
	return saved, saved.Validate()
}

func decodeSaved(text []byte) (saved Saved, err error) {
	// The version comes first, since a later one may have changed anything else.
	var head struct {
		Version                            json.RawMessage
		Algorithm, Problem, Results, Sizes present
	}
	if err := json.Unmarshal(text, &head); err != nil {
		return saved, describeSyntax(text, err)
	}
	if !head.Algorithm && !head.Problem {
		return saved, errForeign
	}
	if version, _ := strconv.Atoi(string(head.Version)); version > documentVersion {
		return saved, laterVersion(version)
	}
	switch {
	case bool(head.Algorithm) && head.Version != nil:
		err = json.Unmarshal(text, &saved.Result)
	case bool(head.Problem && head.Results):
		err = json.Unmarshal(text, &saved.Comparison)
	case bool(head.Problem && head.Sizes):
		err = json.Unmarshal(text, &saved.Growth)
	default:
		return saved, errForeign
	}
	if mistyped, is := errors.AsType[*json.UnmarshalTypeError](err); is {
		return saved, damaged("its field %.60q holds a %.40s", mistyped.Field, mistyped.Value)
	} else if err != nil {
		return saved, damaged("%v", err)
	}
	return saved, nil
}

// present notes that a field is there, and keeps nothing of it.
type present bool

func (p *present) UnmarshalJSON([]byte) error {
	*p = true
	return nil
}

func describeSyntax(text []byte, err error) error {
	syntax, is := errors.AsType[*json.SyntaxError](err)
	if !is || errors.Is(json.NewDecoder(bytes.NewReader(text)).Decode(new(present)), io.ErrUnexpectedEOF) {
		return errors.New("the file is cut short; save the result again")
	}
	line := 1 + strings.Count(string(text[:min(syntax.Offset, int64(len(text)))]), "\n")
	return fmt.Errorf("line %d is not JSON (%w); save one result again, without standard error", line, err)
}

func laterVersion(version int) error {
	return fmt.Errorf("the result has format version %d, and this ctl reads up to %d; upgrade ctl", version, documentVersion)
}

func damaged(format string, args ...any) error {
	return fmt.Errorf("the result is damaged: %s; save it again", inert(fmt.Sprintf(format, args...)))
}
