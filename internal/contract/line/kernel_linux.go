package line

import (
	"math"
	"net"
	"syscall"
	"time"

	"golang.org/x/sys/unix"
)

// retryEagerly has a connection with few packets in flight repeat them six times before it backs off.
// Otherwise five losses in a row make ten seconds of silence.
func retryEagerly(tcp *net.TCPConn) {
	control(tcp, func(fd int) {
		_ = unix.SetsockoptInt(fd, unix.IPPROTO_TCP, unix.TCP_THIN_LINEAR_TIMEOUTS, 1)
	})
}

func readCounts(tcp *net.TCPConn) (c counts, known bool) {
	control(tcp, func(fd int) {
		info, err := unix.GetsockoptTCPInfo(fd, unix.IPPROTO_TCP, unix.TCP_INFO)
		if known = err == nil; known {
			c = counts{
				silence: time.Duration(min(info.Last_ack_recv, info.Last_data_recv)) * time.Millisecond, unacknowledged: info.Unacked > 0,
				sent: int64(info.Data_segs_out), repeated: int64(info.Total_retrans) - int64(info.Dsack_dups),
			}
		}
	})
	return c, known
}

func control(tcp *net.TCPConn, use func(fd int)) {
	if raw, err := tcp.SyscallConn(); err == nil {
		_ = raw.Control(func(fd uintptr) { use(int(fd)) })
	}
}

// dropRaw attaches a socket filter, which needs no privilege. TCP itself then has to recover, as from any loss.
func dropRaw(socket syscall.RawConn, share float64) {
	const randomWord = 0xfffff000 + 56 // SKF_AD_OFF + SKF_AD_RANDOM
	program := []unix.SockFilter{
		{Code: unix.BPF_LD | unix.BPF_W | unix.BPF_ABS, K: randomWord},
		{Code: unix.BPF_JMP | unix.BPF_JGT | unix.BPF_K, K: uint32(share * math.MaxUint32), Jf: 1},
		{Code: unix.BPF_RET | unix.BPF_K, K: math.MaxUint32},
		{Code: unix.BPF_RET | unix.BPF_K},
	}
	_ = socket.Control(func(fd uintptr) {
		if share == 0 {
			_ = unix.SetsockoptInt(int(fd), unix.SOL_SOCKET, unix.SO_DETACH_FILTER, 0)
		} else {
			_ = unix.SetsockoptSockFprog(int(fd), unix.SOL_SOCKET, unix.SO_ATTACH_FILTER, &unix.SockFprog{Len: uint16(len(program)), Filter: &program[0]})
		}
	})
}
