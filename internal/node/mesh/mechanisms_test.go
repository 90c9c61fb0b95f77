package mesh

import (
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

// Each case builds the package with one mechanism taken out, and wants a test to notice.
func TestTheTestsFailWithoutEachMechanism(t *testing.T) {
	if !thorough() {
		t.Skip("TORPOR_TARGETS is not 1")
	}
	for name, c := range map[string]struct{ file, old, replacement, test, complaint string }{
		"feasibility":         {"route/table.go", "return d.offers[port].beats(d.floor)", "return port >= 0", "EverySchedule", "loops"},
		"the old appointment": {"meet/meeting.go", "other.at <= m.at || m.edition == 0", "other.planned", "EverySchedule", "no appointment in common"},
		"the same, alone":     {"meet/meeting.go", "other.at <= m.at || m.edition == 0", "other.planned", "AMoveSurvives", "given up"},
		"new numbers":         {"route/update.go", "self, seq := t.self, u.wanted", "self, seq := t.self, int64(0)", "RoutesAreRepaired", "should by port"},
		"the tide":            {"tide/tide.go", "parent.Lead+t.step+2*roundTrip", "20*t.step", "ALonePacket/cycle", "too slow"},
		"the running phase":   {"meet/negotiate.go", "l.self.Tide.Join(l.PeerPlace(now).Crest)", "", "AReturningRoot", "the tide has moved"},
		"clock tracking":      {"meet/timing.go", "k.rate+rateGain*surprise", "0*rateGain", "AnOutageEnds", "should by port"},
		"sweeps":              {"meet/search.go", "r.swept[i] = age >=", "r.swept[i] = -age >=", "AnOutageEnds", "should by port"},
		"vigils":              {"meet/search.go", "s.vigilsKept < len(vigils)", "s.vigilsKept < 0", "DelayJumps", "should by port"},
		"knocks":              {"meet/hail.go", "l.planKnocks(now, in.again)", "", "ALateNode", "should by port"},
		"beacons":             {"meet/hail.go", "l.Period() > beaconGap", "l.Period() < 0", "FarLongerPeriod", "should by port"},
		"the allowance":       {"meet/hail.go", "h.allowance -= granted", "", "ForgedHails", "on for"},
		"probation":           {"meet/health.go", "h.flaps > 0", "h.flaps < 0", "MustProveItself", "the link is not proving"},
		"recall":              {"port.go", "p.router.relay.Take(packet, now)\n\t\t}\n\t}\n}", "_ = packet\n\t\t}\n\t}\n}", "ForADeadLink", "repeats"},
		"spreading":           {"post/call.go", "len(others) <= mostExcepted", "len(others) < 0", "ACallToAll", "the call took"},
		"asking again":        {"post/call.go", "o.ship(id, c.request, 0, repeatedOfRequest)", "", "CallsOutlive", "served"},
		"the fetch window":    {"post/message.go", "window = 96", "window = 1 << 20", "LargeMessages", "a queue full"},
		"patience when on":    {"meet/talk.go", "max(usual, seenOnPatience)", "min(usual, seenOnPatience)", "SeenOn", "served"},
		"dropping repeats":    {"relay/repeats.go", "return isNew", "return isNew || bit > 0", "ForADeadLink", "repeats"},
	} {
		t.Run(name, func(t *testing.T) {
			original, _ := filepath.Abs(c.file)
			source, err := os.ReadFile(original)
			if err != nil || strings.Count(string(source), c.old) != 1 {
				t.Fatalf("%s does not hold %q exactly once: %v", c.file, c.old, err)
			}
			altered, overlay := filepath.Join(t.TempDir(), "altered.go"), filepath.Join(t.TempDir(), "overlay.json")
			if err := errors.Join(
				os.WriteFile(altered, []byte(strings.Replace(string(source), c.old, c.replacement, 1)), 0o644),
				os.WriteFile(overlay, fmt.Appendf(nil, `{"Replace": {%q: %q}}`, original, altered), 0o644),
			); err != nil {
				t.Fatal(err)
			}
			output, err := exec.Command("go", "test", "-vet=off", "-failfast", "-overlay", overlay, "-run", c.test, ".").CombinedOutput()
			if err == nil || !strings.Contains(string(output), c.complaint) {
				t.Errorf("want a failure with %q, got %v:\n%.1000s", c.complaint, err, output)
			}
		})
	}
}
