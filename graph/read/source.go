package read

import (
	"bytes"
	"compress/bzip2"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"os"
	"strings"

	"golang.org/x/text/encoding/htmlindex"

	"example.com/torpor/internal/textfile"
)

const (
	standardInput = "-"
	// A web server may compress a file that is compressed already.
	maxPackings = 2
)

func readBounded(path string) ([]byte, error) {
	file := os.Stdin
	if path != standardInput {
		var err error
		if file, err = os.Open(path); err != nil {
			return nil, err
		}
		defer file.Close()
	}
	info, err := file.Stat()
	switch {
	case err != nil:
		return nil, err
	case info.IsDir():
		return nil, errors.New("this is a folder; name a file")
	case path == standardInput && info.Mode()&os.ModeCharDevice != 0:
		return nil, errors.New("nothing is piped in; pipe a file in, or name one in place of -")
	case info.Size() > maxBytes:
		return nil, errTooManyBytes
	}
	// A pipe has no size, so the read is bounded as well.
	return readAtMost(file, maxBytes)
}

func readAtMost(r io.Reader, limit int) ([]byte, error) {
	data, err := io.ReadAll(io.LimitReader(r, int64(limit)+1))
	if len(data) > limit {
		return nil, errTooManyBytes
	}
	return data, err
}

// unpack undoes gzip and bzip2, and stops as soon as more than limit bytes come out.
func unpack(data []byte, limit int) (_ []byte, err error) {
	for range maxPackings {
		var unpacked io.Reader
		switch {
		case bytes.HasPrefix(data, []byte("\x1f\x8b")):
			unpacked, err = gzip.NewReader(bytes.NewReader(data))
		case bytes.HasPrefix(data, []byte("BZh")) && len(data) > 4 && bytes.HasPrefix(data[4:], []byte("1AY&SY")):
			unpacked = bzip2.NewReader(bytes.NewReader(data))
		default:
			return data, nil
		}
		if err == nil {
			data, err = readAtMost(unpacked, limit)
		}
		if errors.Is(err, errTooManyBytes) {
			return nil, fmt.Errorf("once unpacked, %w", err)
		}
		if err != nil {
			return nil, fmt.Errorf("the compressed file is damaged or cut short (%w); fetch it again", err)
		}
	}
	return data, nil
}

var containers = []struct {
	offset         int
	magic, refusal string
}{
	{0, "\xfd7zXZ", "the file is compressed with xz; unpack it with unxz first"},
	{0, "\x28\xb5\x2f\xfd", "the file is compressed with zstd; unpack it with unzstd first"},
	{0, "PK\x03\x04", "the file is a zip archive or a workbook; unpack it, or save the sheet as CSV"},
	{0, "\xd0\xcf\x11\xe0", "the file is an Excel workbook; save the sheet as CSV"},
	{0, "MATLAB 5.0", "the file is a MATLAB workspace; save the matrix with writematrix or mmwrite"},
	{0, "\x93NUMPY", "the file is a NumPy array; save it with numpy.savetxt"},
	{257, "ustar\x00", tarRefusal},
	{257, "ustar  \x00", tarRefusal},
}

const tarRefusal = "the file is a tar archive; unpack it, and name the graph file inside"

var declaredEncoding = lazily(`^\s*<\?xml[^>]*\sencoding\s*=\s*["']([^"']+)["']`)

// decode turns a file into text, by the encoding that it declares if it does.
func decode(data []byte) (text, warning string, err error) {
	if data, err = unpack(data, maxBytes); err != nil {
		return "", "", err
	}
	for _, c := range containers {
		if bytes.HasPrefix(data[min(c.offset, len(data)):], []byte(c.magic)) {
			return "", "", errors.New(c.refusal)
		}
	}
	// Marked files and real UTF-16 do not match, so a declared UTF-16 is a leftover.
	match := declaredEncoding().FindSubmatch(data[:min(len(data), sniffBytes)])
	if match != nil && !bytes.HasPrefix(bytes.ToLower(match[1]), []byte("utf")) {
		// Python spells latin1 as latin-1.
		declared, err := htmlindex.Get(strings.Replace(string(match[1]), "latin-", "latin", 1))
		if err != nil {
			return "", "", fmt.Errorf("the declared encoding %.40q is unknown; save the file as UTF-8 and declare that", match[1])
		}
		if data, err = declared.NewDecoder().Bytes(data); err != nil {
			return "", "", fmt.Errorf("decode %s: %w", match[1], err)
		}
	}
	return textfile.Decode(data)
}
