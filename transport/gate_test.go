package transport

import (
	"errors"
	"net"
	"testing"
)

func TestAGateSpeaksBothFamiliesAndKnowsTheSender(t *testing.T) {
	for _, loopback := range []string{"127.0.0.1:0", "[::1]:0"} {
		t.Run(loopback, func(t *testing.T) {
			plain, err := net.ListenPacket("udp", loopback)
			if err != nil {
				t.Skip(err)
			}
			defer plain.Close()
			g, err := newGate(loopback, new(Radio))
			if err != nil {
				t.Fatal(err)
			}
			buffer := make([]byte, 16)
			_, _ = g.WriteTo([]byte("ping"), plain.LocalAddr())
			size, from, err := plain.ReadFrom(buffer)
			if err != nil || string(buffer[:size]) != "ping" {
				t.Fatalf("got %q, %v", buffer[:size], err)
			}
			_, _ = plain.WriteTo([]byte("pong!"), from)
			size, from, err = g.ReadFrom(buffer)
			if err != nil || string(buffer[:size]) != "pong!" || from.String() != plain.LocalAddr().String() {
				t.Errorf("got %q from %v, %v", buffer[:size], from, err)
			}

			g.off()
			go g.Close()
			if _, _, err := g.ReadFrom(buffer); !errors.Is(err, net.ErrClosed) {
				t.Errorf("a read that waited out a sleep ended with %v", err)
			}
		})
	}
}
