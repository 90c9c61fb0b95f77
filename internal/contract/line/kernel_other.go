//go:build !linux

package line

import (
	"net"
	"syscall"
)

func retryEagerly(*net.TCPConn) {}

func readCounts(*net.TCPConn) (c counts, known bool) { return c, false }

func dropRaw(syscall.RawConn, float64) {}
