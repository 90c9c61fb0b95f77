package config

import (
	"regexp"
	"strings"
	"testing"
)

func TestPowerKeysDefaultOneByOne(t *testing.T) {
	base := regexp.MustCompile(`(?m)^power:.*\n( .*\n)*`).ReplaceAllString(sample(t), "")
	want := DefaultPower()
	want.AwakeWatts, want.JoulesPerByte = 1.5, 0
	if got := mustParse(t, base+"power: {awake_watts: 1.5, joules_per_byte: 0}\n").Power; got != want {
		t.Errorf("got %+v", got)
	}
	for profile, want := range map[string]string{
		"awake_watts: -1": "power.awake_watts is -1", "joules_per_byte: .nan": "power.joules_per_byte is NaN",
		"asleep_watts: 5": "give both in watts", "awake_watts: 60mW": "line",
	} {
		if _, err := parse([]byte(base + "power: {" + profile + "}\n")); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", profile, err, want)
		}
	}
}
