//go:build linux && (amd64 || arm64)

package transport

import (
	"encoding/binary"
	"net"
	"net/netip"
	"os"
	"strconv"
	"sync"
	"syscall"
	"unsafe"
)

// An ordinary system call wakes the Go runtime's monitor thread, which then polls every 20 µs in case the
// call blocks. For a node that handles a packet and goes idle again, that costs more than the packet: on
// a virtual machine, test networks ran two to four times slower. These calls cannot block, so they go raw.

// socketAddress has room for a sockaddr_in or a sockaddr_in6.
type socketAddress [syscall.SizeofSockaddrInet6]byte

// udpPort is an address whose socket can be closed and bound again. Any goroutine may write, but only one may read.
//
// Go's poller would close a socket by an ordinary call. So it watches an epoll set of ours, which lasts, and the sockets come and go in that.
type udpPort struct {
	address socketAddress
	setFD   int
	set     *os.File
	poller  syscall.RawConn

	// mu keeps a descriptor from being closed, and its number reused, in the middle of a call. socket is -1 while the port is not bound.
	mu     sync.RWMutex
	socket int
}

// newUDPPort lets package net choose the family, and word the errors, by binding the address for a moment.
func newUDPPort(address *net.UDPAddr) (*udpPort, error) {
	model, err := net.ListenUDP("udp", address)
	if err != nil {
		return nil, err
	}
	defer model.Close()
	p := &udpPort{address: toSocketAddress(model.LocalAddr().(*net.UDPAddr).AddrPort()), socket: -1}
	if p.setFD, err = syscall.EpollCreate1(syscall.EPOLL_CLOEXEC); err != nil {
		return nil, os.NewSyscallError("epoll_create1", err)
	}
	err = syscall.SetNonblock(p.setFD, true) // or Go would not poll it
	p.set = os.NewFile(uintptr(p.setFD), "epoll")
	p.poller, _ = p.set.SyscallConn()
	return p, err
}

// bind does nothing if the port is bound.
func (p *udpPort) bind() error {
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.socket >= 0 {
		return nil
	}
	socket, err := syscall.Socket(p.address.family(), syscall.SOCK_DGRAM|syscall.SOCK_NONBLOCK|syscall.SOCK_CLOEXEC, 0)
	if err != nil {
		return os.NewSyscallError("socket", err)
	}
	if p.address.family() == syscall.AF_INET6 {
		setOption(socket, syscall.IPPROTO_IPV6, syscall.IPV6_V6ONLY, 0)
	}
	setOption(socket, syscall.SOL_SOCKET, syscall.SO_RCVBUF, receiveBuffer) // a smaller buffer only means more retransmissions
	if _, _, errno := syscall.RawSyscall(syscall.SYS_BIND, uintptr(socket), uintptr(unsafe.Pointer(&p.address)), uintptr(len(p.address))); errno != 0 {
		err = os.NewSyscallError("bind", errno)
	} else {
		err = os.NewSyscallError("epoll_ctl", syscall.EpollCtl(p.setFD, syscall.EPOLL_CTL_ADD, socket, &syscall.EpollEvent{Events: syscall.EPOLLIN}))
	}
	if p.socket = socket; err != nil {
		p.closeSocket()
	}
	return err
}

func setOption(socket, level, option int, value int32) {
	_, _, _ = syscall.RawSyscall6(syscall.SYS_SETSOCKOPT, uintptr(socket), uintptr(level), uintptr(option), uintptr(unsafe.Pointer(&value)), unsafe.Sizeof(value), 0)
}

func (p *udpPort) closeSocket() {
	if p.socket >= 0 {
		_, _, _ = syscall.RawSyscall(syscall.SYS_CLOSE, uintptr(p.socket), 0, 0)
		p.socket = -1
	}
}

func (p *udpPort) unbind() {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.closeSocket()
}

// close ends the reading, for good.
func (p *udpPort) close() {
	p.unbind()
	_ = p.set.Close()
}

// write loses the packet if the port is not bound, or the kernel will not take it now.
func (p *udpPort) write(packet []byte, to netip.AddrPort) {
	address := toSocketAddress(to) // Linux takes the IPv4 form on a dual-stack socket too
	p.mu.RLock()
	defer p.mu.RUnlock()
	if p.socket >= 0 {
		_, _, _ = syscall.RawSyscall6(syscall.SYS_SENDTO, uintptr(p.socket), uintptr(unsafe.Pointer(unsafe.SliceData(packet))), uintptr(len(packet)),
			0, uintptr(unsafe.Pointer(&address)), uintptr(len(address)))
	}
}

// read waits while the port is not bound, and fails only once it is closed.
func (p *udpPort) read(buffer []byte) (int, netip.AddrPort, error) {
	var address socketAddress
	var size uintptr
	if p.poller.Read(func(uintptr) bool {
		p.mu.RLock()
		defer p.mu.RUnlock()
		if p.socket < 0 {
			return false
		}
		var errno syscall.Errno
		length := uint32(len(address))
		size, _, errno = syscall.RawSyscall6(syscall.SYS_RECVFROM, uintptr(p.socket), uintptr(unsafe.Pointer(unsafe.SliceData(buffer))), uintptr(len(buffer)),
			0, uintptr(unsafe.Pointer(&address)), uintptr(unsafe.Pointer(&length)))
		return errno == 0
	}) != nil {
		return 0, netip.AddrPort{}, net.ErrClosed
	}
	return int(size), address.parse(), nil
}

func toSocketAddress(from netip.AddrPort) (a socketAddress) {
	ip := from.Addr().Unmap()
	binary.BigEndian.PutUint16(a[2:], from.Port())
	if ip.Is4() {
		binary.NativeEndian.PutUint16(a[:], syscall.AF_INET)
		*(*[4]byte)(a[4:]) = ip.As4()
		return a
	}
	binary.NativeEndian.PutUint16(a[:], syscall.AF_INET6)
	*(*[16]byte)(a[8:]) = ip.As16()
	if zone := ip.Zone(); zone != "" {
		scope, err := strconv.Atoi(zone)
		if err != nil {
			if device, err := net.InterfaceByName(zone); err == nil {
				scope = device.Index
			}
		}
		binary.NativeEndian.PutUint32(a[24:], uint32(scope))
	}
	return a
}

func (a *socketAddress) family() int { return int(binary.NativeEndian.Uint16(a[:])) }

func (a *socketAddress) parse() netip.AddrPort {
	ip := netip.AddrFrom4([4]byte(a[4:]))
	if a.family() == syscall.AF_INET6 {
		ip = netip.AddrFrom16([16]byte(a[8:])).Unmap()
		if scope := binary.NativeEndian.Uint32(a[24:]); scope != 0 {
			ip = ip.WithZone(strconv.FormatUint(uint64(scope), 10))
		}
	}
	return netip.AddrPortFrom(ip, binary.BigEndian.Uint16(a[2:]))
}
