package cli

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"

	"example.com/torpor/internal/console/netdir"
	"example.com/torpor/internal/safefile"
)

// checkOutFile refuses a file that cannot be written, or whose loss would hurt: an input, or part of a network.
func checkOutFile(path string, inputs ...string) error {
	if path == standardStream {
		return errors.New("--out needs a file, since standard output carries the command's own answer; name one")
	}
	if slices.ContainsFunc(inputs, func(input string) bool { return sameFile(input, path) }) {
		return fmt.Errorf("writing %s would overwrite the input; name another file", path)
	}
	// No page or plot belongs to a network.
	if folder := networkHolding(path); folder != "" && !slices.Contains([]string{".html", ".htm", ".svg"}, extension(path)) {
		return fmt.Errorf("writing %s would overwrite a file of the network in %s; name a new file, or one outside that folder", path, folder)
	}
	return safefile.CheckWritable(path)
}

func sameFile(input, out string) bool {
	first, errInput := os.Stat(input)
	if input == standardStream {
		first, errInput = os.Stdin.Stat()
	}
	second, errOut := os.Stat(out)
	return cmp.Or(errInput, errOut) == nil && first.Mode().IsRegular() && os.SameFile(first, second)
}

// networkHolding returns the network's folder in which a file exists, or "".
func networkHolding(path string) string {
	path, err := filepath.Abs(path)
	if err == nil {
		path, err = filepath.EvalSymlinks(path)
	}
	for err == nil && path != filepath.Dir(path) {
		path = filepath.Dir(path)
		if dir, err := netdir.Open(path); err == nil {
			return dir.Path
		}
	}
	return ""
}
