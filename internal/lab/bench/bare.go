package bench

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"net"
	"os"
	"os/exec"
	"strconv"
	"syscall"
	"time"

	"example.com/torpor/graph"
	"example.com/torpor/internal/batch"
)

// BarePeerCommand is the first argument by which the benchmark starts its own executable as a [BarePeer].
const BarePeerCommand = "bench-peer"

const (
	// bareMessageBytes is about what a full message takes on the wire.
	bareMessageBytes = 64
	barePatience     = 10 * time.Second
	// inheritedSocket is the first descriptor after the standard three.
	inheritedSocket = 3
)

// bareExchange is the baseline for daemons: a process per node, which swaps a packet with each neighbour in each round
// by blocking system calls, with no encryption and no repair of loss. It returns the slowest node's time.
// With a pause, the graph must be one edge, and it returns for how long node 0 had a socket open.
func bareExchange(ctx context.Context, self string, g *graph.Graph, rounds int, pause time.Duration) (time.Duration, error) {
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	sockets, ports := make([]*os.File, g.N()), make([]string, g.N())
	for id := range sockets {
		socket, err := net.ListenUDP("udp4", &net.UDPAddr{IP: net.IPv4(127, 0, 0, 1)})
		if err != nil {
			return 0, err
		}
		ports[id] = strconv.Itoa(socket.LocalAddr().(*net.UDPAddr).Port)
		sockets[id], err = socket.File()
		if err := errors.Join(err, socket.Close()); err != nil {
			return 0, err
		}
		defer sockets[id].Close()
	}
	var starters []io.Closer
	var reports []*bufio.Reader
	for id, socket := range sockets {
		role := "exchange"
		if pause > 0 {
			role = []string{"ask", "echo"}[id]
		}
		peer := exec.CommandContext(ctx, self, BarePeerCommand, role, strconv.Itoa(rounds), pause.String())
		for _, arc := range g.Arcs(id) {
			peer.Args = append(peer.Args, ports[arc.To])
		}
		peer.Env, peer.ExtraFiles, peer.Stderr = append(os.Environ(), "GOMAXPROCS=1"), []*os.File{socket}, os.Stderr
		starter, inErr := peer.StdinPipe()
		report, outErr := peer.StdoutPipe()
		if err := errors.Join(inErr, outErr, batch.Start(peer), socket.Close()); err != nil {
			return 0, err
		}
		defer func() { cancel(); _ = peer.Wait() }()
		starters, reports = append(starters, starter), append(reports, bufio.NewReader(report))
		if _, err := reports[id].ReadString('\n'); err != nil {
			return 0, fmt.Errorf("a bare peer did not start: %w", err)
		}
	}
	for _, starter := range starters {
		_ = starter.Close()
	}
	var slowest time.Duration
	for _, report := range reports {
		var took time.Duration
		if _, err := fmt.Fscan(report, &took); err != nil {
			return 0, fmt.Errorf("a bare peer failed: %w", err)
		}
		slowest = max(slowest, took)
	}
	return slowest, nil
}

// BarePeer is one process of the baseline. Its arguments are a role, the rounds, a pause and its neighbours' ports on loopback.
func BarePeer(args []string, stdin io.Reader, stdout io.Writer) error {
	if len(args) < 3 {
		return errors.New("this command is for `ctl bench` to call")
	}
	rounds, err := strconv.Atoi(args[1])
	pause, pauseErr := time.ParseDuration(args[2])
	var peers []*syscall.SockaddrInet4
	for _, text := range args[3:] {
		port, portErr := strconv.Atoi(text)
		peers, err = append(peers, &syscall.SockaddrInet4{Port: port, Addr: [4]byte{127, 0, 0, 1}}), errors.Join(err, portErr)
	}
	if err := errors.Join(err, pauseErr, block(inheritedSocket)); err != nil {
		return err
	}
	fmt.Fprintln(stdout, "ready")
	_, _ = io.Copy(io.Discard, stdin)
	var took time.Duration
	switch args[0] {
	case "ask":
		took, err = ask(peers[0], rounds, pause)
	case "echo":
		err = echo(peers[0], rounds)
	default:
		took, err = swap(peers, rounds)
	}
	if err == nil {
		fmt.Fprintln(stdout, int64(took))
	}
	return err
}

func block(socket int) error {
	timeout := syscall.NsecToTimeval(int64(barePatience))
	return errors.Join(syscall.SetNonblock(socket, false), syscall.SetsockoptTimeval(socket, syscall.SOL_SOCKET, syscall.SO_RCVTIMEO, &timeout))
}

func receive(socket int, message []byte) error {
	for {
		if err := readPacket(socket, message); !errors.Is(err, syscall.EINTR) {
			return err
		}
	}
}

func swap(peers []*syscall.SockaddrInet4, rounds int) (time.Duration, error) {
	began, message := time.Now(), make([]byte, bareMessageBytes)
	// A neighbour is at most one round ahead, so a round's parity tells its messages apart.
	var heard [2]int
	for round := range rounds {
		message[0] = byte(round % 2)
		for _, peer := range peers {
			if err := sendPacket(inheritedSocket, message, peer); err != nil {
				return 0, err
			}
		}
		for heard[round%2] < len(peers) {
			if err := receive(inheritedSocket, message); err != nil {
				return 0, err
			}
			heard[message[0]%2]++
		}
		heard[round%2] = 0
	}
	return time.Since(began), nil
}

// ask binds its port anew for each round trip, and returns for how long it was bound.
func ask(peer *syscall.SockaddrInet4, rounds int, pause time.Duration) (open time.Duration, err error) {
	own, err := syscall.Getsockname(inheritedSocket)
	err = errors.Join(err, syscall.Close(inheritedSocket))
	message := make([]byte, bareMessageBytes)
	for ; rounds > 0 && err == nil; rounds-- {
		time.Sleep(pause)
		began := time.Now()
		socket, opened := syscall.Socket(syscall.AF_INET, syscall.SOCK_DGRAM, 0)
		if opened != nil {
			return 0, opened
		}
		err = errors.Join(syscall.Bind(socket, own), block(socket), sendPacket(socket, message, peer), receive(socket, message), syscall.Close(socket))
		open += time.Since(began)
	}
	return open, err
}

func echo(peer *syscall.SockaddrInet4, rounds int) (err error) {
	for message := make([]byte, bareMessageBytes); rounds > 0 && err == nil; rounds-- {
		err = errors.Join(receive(inheritedSocket, message), sendPacket(inheritedSocket, message, peer))
	}
	return err
}
