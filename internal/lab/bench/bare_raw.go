//go:build linux && (amd64 || arm64)

package bench

import (
	"encoding/binary"
	"syscall"
	"unsafe"
)

// Ordinary system calls would wake the Go runtime's monitor thread, and slow the baseline down by what a C program would not pay.

func sendPacket(socket int, message []byte, to *syscall.SockaddrInet4) error {
	address := syscall.RawSockaddrInet4{Family: syscall.AF_INET, Addr: to.Addr, Port: binary.NativeEndian.Uint16(binary.BigEndian.AppendUint16(make([]byte, 0, 2), uint16(to.Port)))}
	_, _, errno := syscall.RawSyscall6(syscall.SYS_SENDTO, uintptr(socket), uintptr(unsafe.Pointer(&message[0])), uintptr(len(message)), 0, uintptr(unsafe.Pointer(&address)), syscall.SizeofSockaddrInet4)
	return asError(errno)
}

func readPacket(socket int, message []byte) error {
	_, _, errno := syscall.RawSyscall(syscall.SYS_READ, uintptr(socket), uintptr(unsafe.Pointer(&message[0])), uintptr(len(message)))
	return asError(errno)
}

func asError(errno syscall.Errno) error {
	if errno != 0 {
		return errno
	}
	return nil
}
