package transport

import (
	"context"
	"log/slog"
	"net"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"go.uber.org/goleak"

	"example.com/torpor/internal/contract/pki"
	"example.com/torpor/internal/testkit"
)

func TestMain(m *testing.M) { goleak.VerifyTestMain(m) }

func newAuthority(t *testing.T) *pki.Authority {
	authority, err := pki.NewAuthority()
	if err != nil {
		t.Fatal(err)
	}
	return authority
}

// linkTo configures node name, holding the certificate of holder, with one neighbour.
func linkTo(t *testing.T, authority *pki.Authority, name, holder, listen, peer, address string) LinksConfig {
	pair, err := authority.IssueNode(holder)
	if err != nil {
		t.Fatal(err)
	}
	credentials, err := pki.Parse(authority.Certificate, pair)
	if err != nil {
		t.Fatal(err)
	}
	return LinksConfig{
		Name: name, Listen: listen, Peers: []Peer{{Name: peer, Address: address, Identity: pki.NodeIdentity(peer)}},
		Certificate: credentials.Certificate, Authority: credentials.Authority, ResetKey: credentials.Secret("reset"),
		Radio: new(Radio), Logger: slog.New(slog.DiscardHandler),
	}
}

func pairOfConfigs(t *testing.T) (a, b LinksConfig) {
	authority, atA, atB := newAuthority(t), testkit.Address(t), testkit.Address(t)
	return linkTo(t, authority, "a", "a", atA, "b", atB), linkTo(t, authority, "b", "b", atB, "a", atA)
}

func open(t *testing.T, config LinksConfig) *Links {
	links, err := OpenLinks(config)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = links.Close() })
	return links
}

// converse fails unless both kinds of packet get through in both directions.
func converse(t *testing.T, a, b *Links) {
	t.Helper()
	for _, way := range []struct {
		word string
		send func(int, []byte)
		to   *Links
	}{{"sealed", a.SendSealed, b}, {"sealed", b.SendSealed, a}, {"datagram", a.SendDatagram, b}, {"datagram", b.SendDatagram, a}} {
		word := way.word + time.Now().String()
		testkit.Eventually(t, "a "+way.word+" packet arrives", func() bool {
			for range len(way.to.Events()) {
				if string((<-way.to.Events()).Data) == word {
					return true
				}
			}
			way.send(0, []byte(word))
			return false
		})
	}
}

func portIsFree(address string) bool {
	socket, err := net.ListenPacket("udp", address)
	return err == nil && socket.Close() == nil
}

func TestAConnectionOutlivesItsSocket(t *testing.T) {
	configA, configB := pairOfConfigs(t)
	a, b := open(t, configA), open(t, configB)
	converse(t, a, b)
	connection := b.session(0)
	for range 10 {
		b.Sleep()
		asleep := configB.Radio.OnTime(time.Now())
		a.SendDatagram(0, []byte("to a sleeper"))
		b.SendSealed(0, []byte("from a sleeper"))
		if !portIsFree(configB.Listen) || configB.Radio.OnTime(time.Now().Add(time.Hour)) != asleep {
			t.Fatal("the sleeper holds its port, or its radio's meter runs")
		}
		if err := b.Wake(); err != nil {
			t.Fatal(err)
		}
		converse(t, a, b)
	}
	if b.session(0) != connection {
		t.Error("the connection was replaced")
	}
}

func TestWakingFailsWhileThePortIsTaken(t *testing.T) {
	config, _ := pairOfConfigs(t)
	links := open(t, config)
	links.Sleep()
	squatter, err := net.ListenPacket("udp", config.Listen)
	if err != nil {
		t.Fatal(err)
	}
	if links.Wake() == nil {
		t.Error("woke on a taken port")
	}
	squatter.Close()
	if err := links.Wake(); err != nil {
		t.Error(err)
	}
}

func TestOnlyTheConfiguredNeighbourGetsALink(t *testing.T) {
	ours, theirs := newAuthority(t), newAuthority(t)
	for name, c := range map[string]struct {
		dialler, acceptor string
		authority         *pki.Authority
	}{
		"another node dials":      {"c", "b", ours},
		"another node answers":    {"a", "c", ours},
		"another network answers": {"a", "b", theirs},
	} {
		t.Run(name, func(t *testing.T) {
			atA, atB := testkit.Address(t), testkit.Address(t)
			b := open(t, linkTo(t, c.authority, "b", c.acceptor, atB, "a", atA))
			a := open(t, linkTo(t, ours, "a", c.dialler, atA, "b", atB))
			testkit.Eventually(t, "the handshake is refused", func() bool {
				problem := a.Problem(0)
				return problem != nil && strings.Contains(problem.Error(), "CRYPTO_ERROR")
			})
			if b.Problem(0) == nil || len(b.Events()) > 0 {
				t.Error("the acceptor took the connection")
			}
		})
	}
}

func TestAHostNameIsResolvedAgainOnRedial(t *testing.T) {
	configA, configB := pairOfConfigs(t)
	var current atomic.Pointer[string]
	current.Store(new(configB.Listen))
	configA.resolve = func(ctx context.Context, _ string) (*net.UDPAddr, error) { return resolveUDP(ctx, *current.Load()) }
	a, b := open(t, configA), open(t, configB)
	converse(t, a, b)

	_ = b.Close()
	configB.Listen = testkit.Address(t)
	current.Store(new(configB.Listen))
	converse(t, a, open(t, configB))
}

func TestACrashedAcceptorGetsItsLinkBackUnprompted(t *testing.T) {
	for _, moves := range []bool{false, true} {
		configA, configB := pairOfConfigs(t)
		var current atomic.Pointer[string]
		current.Store(new(configB.Listen))
		configA.resolve = func(ctx context.Context, _ string) (*net.UDPAddr, error) { return resolveUDP(ctx, *current.Load()) }
		a, b := open(t, configA), open(t, configB)
		converse(t, a, b)

		_ = b.gate.Close() // so that, as in a crash, no goodbye leaves
		_ = b.Close()
		if moves {
			configB.Listen = testkit.Address(t)
			current.Store(new(configB.Listen))
		}
		b = open(t, configB)
		testkit.Eventually(t, "the link is up, though the dialler has sent nothing", func() bool { return b.Problem(0) == nil })
		converse(t, a, b)
	}
}

func TestADelayedPacketArrivesAfterItsSenderHasGoneToSleep(t *testing.T) {
	const delay = 30 * time.Millisecond
	configA, configB := pairOfConfigs(t)
	a, b := open(t, configA), open(t, configB)
	converse(t, a, b)

	a.Impair([]Impairment{{Loss: 1}})
	a.SendSealed(0, []byte("cut"))
	a.Impair([]Impairment{{Delay: delay}})
	sent := time.Now()
	a.SendSealed(0, []byte("last words"))
	a.Sleep()
	testkit.Eventually(t, "the packet arrives", func() bool {
		for range len(b.Events()) {
			event := <-b.Events()
			if string(event.Data) == "cut" || string(event.Data) == "last words" && event.Arrived.Sub(sent) < delay {
				t.Errorf("%q arrived after %v", event.Data, event.Arrived.Sub(sent))
			}
			if string(event.Data) == "last words" {
				return true
			}
		}
		return false
	})
	testkit.Eventually(t, "the port is free", func() bool { return portIsFree(configA.Listen) })
}
