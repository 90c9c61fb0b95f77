package meet

import (
	"math"
	"slices"
	"time"
)

const (
	// worstDrift lets each clock be off by 250 parts per million.
	worstDrift = 500e-6
	// rateWander is by how much two clocks' relative rate is expected to change in a second. Its square grows with time.
	rateWander = 0.3e-6
	// wildestRate bounds what a rate is believed to be, whatever the samples say.
	wildestRate = 0.03
	stampNoise  = 30 * time.Microsecond

	firstTimeout    = 20 * time.Millisecond
	shortestTimeout = time.Millisecond
	longestTrip     = 3 * time.Second
)

func scale(span time.Duration, factor float64) time.Duration {
	return time.Duration(float64(span) * factor)
}

// roundTrip is the time from a packet that asks to its reply. It is zero until measured.
type roundTrip struct {
	// least leaves out the time at the neighbour. It is that of the recent ones only, since a link's delay may rise.
	least           time.Duration
	mean, deviation time.Duration
	recent          [4]time.Duration
	samples         int
}

// add smooths as TCP does (RFC 6298), but takes a stall for no more than a longer trip.
func (t *roundTrip) add(whole, inFlight time.Duration) {
	t.recent[t.samples%len(t.recent)], t.samples = inFlight, t.samples+1
	if t.least = slices.Min(t.recent[:min(t.samples, len(t.recent))]); t.mean == 0 {
		t.mean, t.deviation = max(whole, time.Microsecond), whole/2
		return
	}
	whole = min(whole, 4*t.timeout())
	t.deviation += ((whole - t.mean).Abs() - t.deviation) / 4
	t.mean += (whole - t.mean) / 8
}

// timeout is how long after a packet its reply is overdue.
func (t *roundTrip) timeout() time.Duration {
	if t.mean == 0 {
		return firstTimeout
	}
	return min(t.mean+max(4*t.deviation, t.mean/8, shortestTimeout), longestTrip)
}

// tracker predicts what the neighbour's clock will read when a packet that leaves now arrives there. That takes in the
// link's delay, so it does not matter how the round trip divides. It is a Kalman filter over that offset and its rate.
//
// Package clock gives a sure bound, which a run's guard needs. A meeting wants the likely error, which is far smaller.
type tracker struct {
	known  bool
	at     time.Duration
	offset time.Duration
	rate   float64
	spread covariance
}

// covariance is that of an offset in seconds and its rate.
type covariance struct{ offset, both, rate float64 }

func (c covariance) after(elapsed time.Duration) covariance {
	const wander = rateWander * rateWander
	t := elapsed.Abs().Seconds()
	return covariance{
		offset: c.offset + 2*t*c.both + t*t*c.rate + wander*t*t*t/3,
		both:   c.both + t*c.rate + wander*t*t/2,
		rate:   c.rate + wander*t,
	}
}

func square(x float64) float64 { return x * x }

// add takes a packet that left at sent, and arrived when the neighbour's clock read there, give or take noise.
func (k *tracker) add(sent, there, noise time.Duration) {
	variance := square((noise + stampNoise).Seconds())
	if !k.known {
		*k = tracker{known: true, at: sent, offset: there - sent, spread: covariance{offset: variance, rate: square(worstDrift / 2)}}
		return
	}
	if sent < k.at {
		return
	}
	c, predicted := k.spread.after(sent-k.at), k.remote(sent)
	surprise := (there - predicted).Seconds()
	if square(surprise) > square(4)*(c.offset+variance) {
		// The delay or the rate has jumped. Believe the sample, and let the next ones say which it was.
		c.offset += square(surprise)
		c.rate += square(min(math.Abs(surprise)/max((sent-k.at).Seconds(), 1), worstDrift))
	}
	offsetGain, rateGain := c.offset/(c.offset+variance), c.both/(c.offset+variance)
	k.at, k.offset = sent, predicted-sent+scale(time.Second, offsetGain*surprise)
	k.rate = min(max(k.rate+rateGain*surprise, -wildestRate), wildestRate)
	k.spread = covariance{offset: (1 - offsetGain) * c.offset, both: (1 - offsetGain) * c.both, rate: max(c.rate-rateGain*c.both, 0)}
}

// loosen allows for a jump in the link's delay, which would else be taken for a change of rate.
func (k *tracker) loosen(jump time.Duration) { k.spread.offset += square(jump.Seconds()) }

func (k *tracker) remote(local time.Duration) time.Duration {
	return local + k.offset + scale(local-k.at, k.rate)
}

func (k *tracker) local(remote time.Duration) time.Duration {
	ahead := remote - k.offset - k.at
	return k.at + ahead - scale(ahead, k.rate/(1+k.rate))
}

// doubt is two standard deviations of the prediction for an instant.
func (k *tracker) doubt(local time.Duration) time.Duration {
	if !k.known {
		return 0
	}
	return scale(time.Second, 2*math.Sqrt(k.spread.after(local-k.at).offset))
}
