package config

import (
	"cmp"
	"fmt"
	"math"
)

// Power is what the node's radio would draw. It serves only to estimate energy.
type Power struct {
	AwakeWatts  float64 `yaml:"awake_watts"`
	AsleepWatts float64 `yaml:"asleep_watts"`
	// JoulesPerByte comes on top of being awake, for a byte sent or received.
	JoulesPerByte float64 `yaml:"joules_per_byte"`
}

// DefaultPower gives round figures for a small low-power radio. It describes no real device.
func DefaultPower() Power {
	return Power{AwakeWatts: 0.06, AsleepWatts: 0.0001, JoulesPerByte: 0.000002}
}

func (p Power) validate() error {
	check := func(key string, value float64) error {
		if value >= 0 && !math.IsInf(value, 0) {
			return nil
		}
		return fmt.Errorf("power.%s is %v; give a number of 0 or more", key, value)
	}
	err := cmp.Or(check("awake_watts", p.AwakeWatts), check("asleep_watts", p.AsleepWatts), check("joules_per_byte", p.JoulesPerByte))
	if err == nil && p.AsleepWatts > p.AwakeWatts {
		return fmt.Errorf("power.asleep_watts is %v, more than power.awake_watts at %v; give both in watts", p.AsleepWatts, p.AwakeWatts)
	}
	return err
}
