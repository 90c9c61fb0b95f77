// Package testkit holds what tests on real sockets have in common. Only tests import it.
package testkit

import (
	"fmt"
	"math/rand/v2"
	"net"
	"testing"
	"time"
)

const (
	patience = 30 * time.Second
	pause    = 5 * time.Millisecond
)

// ShortRun holds the parameters that make a method's run short, or that it cannot do without.
var ShortRun = map[string]string{"rounds": "30", "k": "3", "property": "k-components"}

// Eventually waits for a condition, and fails the test if it does not come true.
func Eventually(t testing.TB, what string, holds func() bool) {
	t.Helper()
	for deadline := time.Now().Add(patience); !holds(); time.Sleep(pause) {
		if time.Now().After(deadline) {
			t.Fatalf("waited %v in vain until %s", patience, what)
		}
	}
}

// Address reserves a loopback port, TCP and UDP, for the rest of the test, even while nothing is bound to it.
// It lies below those of test networks and of the kernel, and its odd neighbour serves as the lock.
func Address(t testing.TB) string {
	t.Helper()
	for range 100 {
		port := 4000 + 2*rand.IntN(3000)
		lock, err := net.ListenPacket("udp", fmt.Sprintf("127.0.0.1:%d", port+1))
		if err != nil {
			continue
		}
		t.Cleanup(func() { _ = lock.Close() })
		if address := fmt.Sprintf("127.0.0.1:%d", port); isFree(address) {
			return address
		}
	}
	t.Fatal("found no free port")
	return ""
}

func isFree(address string) bool {
	listener, err := net.Listen("tcp", address)
	if err != nil {
		return false
	}
	defer listener.Close()
	socket, err := net.ListenPacket("udp", address)
	return err == nil && socket.Close() == nil
}
