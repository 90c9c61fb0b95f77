package metrics

import (
	"sync"
	"time"

	"github.com/prometheus/client_golang/prometheus"

	"example.com/torpor/internal/contract/config"
)

// Usage is what the radio did in some span of time.
type Usage struct {
	Elapsed, RadioOn time.Duration
	// Sent and Received count bytes.
	Sent, Received int64
}

// joules is an estimate of energy, by what it went to.
type joules struct{ awake, asleep, bytes float64 }

func estimate(power config.Power, u Usage) joules {
	return joules{
		awake:  power.AwakeWatts * u.RadioOn.Seconds(),
		asleep: power.AsleepWatts * max(u.Elapsed-u.RadioOn, 0).Seconds(),
		bytes:  power.JoulesPerByte * float64(u.Sent+u.Received),
	}
}

// A node's time falls into two periods. They are metered apart because only on a mesh does the radio sleep between runs.
const (
	idlePeriod = "idle"
	runPeriod  = "run"
)

// energyMeter books the radio's usage to the period in which it happened.
type energyMeter struct {
	power config.Power
	read  func() Usage

	radioOn                                   prometheus.Counter
	bytes, seconds, periodRadioOn, estimation *prometheus.CounterVec

	mu     sync.Mutex
	period string
	booked Usage
}

func newEnergyMeter(f factory, power config.Power, read func() Usage) *energyMeter {
	e := &energyMeter{
		power: power, read: read, period: idlePeriod,
		radioOn:       f.counters("torpor_radio_on_seconds_total", "Time with a link or overlay socket open, between runs too.").WithLabelValues(),
		bytes:         f.counters("torpor_radio_bytes_total", "Bytes through the link and overlay sockets, without IP, UDP and TCP headers.", "direction"),
		seconds:       f.counters("torpor_period_seconds_total", "Time spent in runs, and idle between them.", "period"),
		periodRadioOn: f.counters("torpor_period_radio_on_seconds_total", "Radio-on time in runs, and idle between them.", "period"),
		estimation:    f.counters("torpor_estimated_energy_joules_total", "An estimate from the config's power profile, not a measurement.", "period", "part"),
	}
	e.book(idlePeriod, Usage{})
	e.book(runPeriod, Usage{})
	return e
}

// catchUp books all usage so far.
func (e *energyMeter) catchUp() {
	e.mu.Lock()
	defer e.mu.Unlock()
	e.bookNew()
}

// enter ends one period and begins another.
func (e *energyMeter) enter(period string) {
	e.mu.Lock()
	defer e.mu.Unlock()
	e.bookNew()
	e.period = period
}

func (e *energyMeter) bookNew() {
	now, old := e.read(), e.booked
	now.RadioOn = max(now.RadioOn, old.RadioOn) // a reading can race with the radio's switch, and a counter must never fall
	e.book(e.period, Usage{now.Elapsed - old.Elapsed, now.RadioOn - old.RadioOn, now.Sent - old.Sent, now.Received - old.Received})
	e.booked = now
}

func (e *energyMeter) book(period string, u Usage) {
	e.radioOn.Add(u.RadioOn.Seconds())
	e.bytes.WithLabelValues("sent").Add(float64(u.Sent))
	e.bytes.WithLabelValues("received").Add(float64(u.Received))
	e.seconds.WithLabelValues(period).Add(u.Elapsed.Seconds())
	e.periodRadioOn.WithLabelValues(period).Add(u.RadioOn.Seconds())
	spent := estimate(e.power, u)
	e.estimation.WithLabelValues(period, "awake").Add(spent.awake)
	e.estimation.WithLabelValues(period, "asleep").Add(spent.asleep)
	e.estimation.WithLabelValues(period, "bytes").Add(spent.bytes)
}
