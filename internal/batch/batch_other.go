//go:build !linux

package batch

import "os/exec"

// Start starts a process as usual.
func Start(cmd *exec.Cmd) error { return cmd.Start() }
