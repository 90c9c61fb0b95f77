//go:build !(linux && (amd64 || arm64))

package bench

import "syscall"

func sendPacket(socket int, message []byte, to *syscall.SockaddrInet4) error {
	return syscall.Sendto(socket, message, 0, to)
}

func readPacket(socket int, message []byte) error {
	_, err := syscall.Read(socket, message)
	return err
}
