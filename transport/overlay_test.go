package transport

import (
	"context"
	"fmt"
	"log/slog"
	"net"
	"net/netip"
	"testing"
	"time"

	"example.com/torpor/internal/testkit"
)

func join(t *testing.T, name, address, seed string, key byte) *Overlay {
	overlay, err := OpenOverlay(OverlayConfig{
		Name: name, Listen: address, Advertise: address, Seeds: []string{seed}, Size: 3, Contact: "call " + name,
		Key: [32]byte{key}, Radio: new(Radio), Logger: slog.New(slog.DiscardHandler),
	})
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(overlay.Close)
	return overlay
}

func TestTheOverlayFormsInAnyOrderAndAgainAfterSleep(t *testing.T) {
	seed, second := testkit.Address(t), testkit.Address(t)
	members := []*Overlay{join(t, "b", second, seed, 1), join(t, "c", testkit.Address(t), seed, 1), join(t, "a", seed, second, 1)}
	whole := func() bool { return members[0].Alive() == 3 && members[1].Alive() == 3 && members[2].Alive() == 3 }
	testkit.Eventually(t, "all see all", whole)

	for _, member := range members {
		member.Sleep()
	}
	listener, err := net.Listen("tcp", seed)
	if err != nil || listener.Close() != nil || !portIsFree(seed) {
		t.Fatalf("a sleeper holds its ports: %v", err)
	}
	if radio := members[0].config.Radio; radio.OnTime(time.Now()) != radio.OnTime(time.Now().Add(time.Hour)) {
		t.Error("a sleeper's radio meter runs")
	}
	if got := members[0].Members(); len(got) != 3 || got["a"] != (Member{"call a", seed}) || got["c"].Contact != "call c" {
		t.Errorf("a sleeper remembers %v", got)
	}
	for _, member := range members {
		if err := member.Wake(); err != nil {
			t.Fatal(err)
		}
	}
	testkit.Eventually(t, "all see all again", whole)
}

func TestTheOverlayRefusesAnotherKey(t *testing.T) {
	seed := testkit.Address(t)
	member, stranger := join(t, "a", seed, seed, 1), join(t, "b", testkit.Address(t), seed, 2)
	if _, err := stranger.instance.list.Join([]string{seed}); err == nil || member.Alive() != 1 {
		t.Errorf("the stranger got %v, and the member sees %d", err, member.Alive())
	}
}

func TestAPassiveOverlayCarriesPacketsForKeyHoldersOnly(t *testing.T) {
	var members []*Overlay
	var roster []netip.AddrPort
	for i, key := range []byte{1, 1, 2} {
		address := testkit.Address(t)
		members = append(members, join(t, fmt.Sprint(i), address, address, key))
		roster = append(roster, members[i].Address())
	}
	for _, member := range members {
		if err := member.Carry(roster); err != nil || member.Alive() != 0 {
			t.Fatalf("got %v, and %d members", err, member.Alive())
		}
	}
	testkit.Eventually(t, "packets arrive", func() bool {
		members[2].Send(0, []byte("from a stranger"))
		members[1].Send(0, []byte("from a member"))
		return len(members[0].Events()) >= 5
	})
	for range len(members[0].Events()) {
		if event := <-members[0].Events(); string(event.Data) != "from a member" {
			t.Errorf("got %q", event.Data)
		}
	}
}

func TestLocalhostResolves(t *testing.T) {
	if address, err := resolveUDP(context.Background(), "localhost:12000"); err != nil || !address.IP.IsLoopback() || address.Port != 12000 {
		t.Errorf("got %v, %v", address, err)
	}
}
