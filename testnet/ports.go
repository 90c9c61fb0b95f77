package testnet

import (
	"fmt"
	"io"
	"math/rand/v2"
	"net"

	"example.com/torpor/internal/console/netdir"
)

// A sleeper's ports look free. So each node gets an aligned block of four, which counts as taken while
// its always-open admin port is, and all blocks lie below the range that the kernel hands out by itself.
const (
	firstPort     = 10000
	endPort       = 32768
	portsPerBlock = 4
	blocks        = (endPort - firstPort) / portsPerBlock
)

// portClaim keeps other test networks off some blocks until their daemons listen.
// It holds the UDP twin of each admin port, which no daemon uses.
type portClaim struct {
	addresses []netdir.Addresses
	held      []io.Closer
}

func claimPorts(nodes int) (*portClaim, error) {
	if nodes > MaxNodes {
		return nil, fmt.Errorf("a test network may have %d nodes, and this graph has %d; use the simulator", MaxNodes, nodes)
	}
	claim := new(portClaim)
	var lastErr error
	for i, first := 0, rand.IntN(blocks); i < blocks && len(claim.held) < nodes; i++ {
		if err := claim.add(firstPort + (first+i)%blocks*portsPerBlock); err != nil {
			lastErr = err
		}
	}
	if found := len(claim.held); found < nodes {
		claim.release()
		return nil, fmt.Errorf("found ports for only %d of %d nodes: %w", found, nodes, lastErr)
	}
	return claim, nil
}

func (c *portClaim) add(base int) error {
	address := func(offset int) string { return fmt.Sprintf("127.0.0.1:%d", base+offset) }
	block := netdir.Addresses{Admin: address(0), Metrics: address(1), Link: address(2), Overlay: address(3)}
	hold, err := net.ListenPacket("udp", block.Admin)
	if err != nil {
		return err
	}
	if err := checkFree(block); err != nil {
		_ = hold.Close()
		return err
	}
	c.addresses, c.held = append(c.addresses, block), append(c.held, hold)
	return nil
}

// checkFree tries the admin port first, so that it never touches a sleeper's ports.
func checkFree(block netdir.Addresses) error {
	for _, address := range []string{block.Admin, block.Metrics, block.Overlay} {
		listener, err := net.Listen("tcp", address)
		if err != nil {
			return err
		}
		_ = listener.Close()
	}
	for _, address := range []string{block.Link, block.Overlay} {
		socket, err := net.ListenPacket("udp", address)
		if err != nil {
			return err
		}
		_ = socket.Close()
	}
	return nil
}

func (c *portClaim) release() {
	for _, hold := range c.held {
		_ = hold.Close()
	}
}
