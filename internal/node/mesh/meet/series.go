package meet

import "time"

const (
	// A brisk link meets up to mostPerPeriod times as often, but its waves come no closer than shortestInterval.
	mostPerPeriod    = 8
	shortestInterval = 250 * time.Millisecond
)

// terms are a standing appointment, on its host's clock: at crest-lead and crest+lead in every period, after from.
type terms struct {
	crest, lead, period, from time.Duration
}

// series is terms that one end has proposed.
type series struct {
	terms
	// edition is 0 for the series that a link has until one is agreed. Only this end knows of it.
	edition int64
	ours    bool
	// tideEdition is that of the place which our own terms were made from.
	tideEdition int
}

// following returns the first of anchor + k*interval that lies after an instant.
func following(anchor, interval, after time.Duration) time.Duration {
	return after + interval - ((after-anchor)%interval+interval)%interval
}

func (t terms) rising(after time.Duration) time.Duration {
	return following(t.crest-t.lead, t.period, max(after, t.from))
}

// next returns the first meeting after an instant. A brisk link has extra ones, which repeat both waves at a fraction of the period.
func (t terms) next(after time.Duration, brisk bool) (at time.Duration, extra bool) {
	after = max(after, t.from)
	first := func(interval time.Duration) time.Duration {
		return min(following(t.crest-t.lead, interval, after), following(t.crest+t.lead, interval, after))
	}
	regular, interval := first(t.period), t.period
	for brisk && interval/2 >= max(shortestInterval, t.period/mostPerPeriod) {
		interval /= 2
	}
	at = first(interval)
	return at, at != regular
}

// diary holds the series that one end attends.
//
// An end that accepts terms leaves the old ones at once. One that proposes attends both until it hears that the other
// has accepted, since that word can always be lost. So whatever is lost, both ends attend some one series.
type diary struct {
	agreed series
	// proposed has the edition 0 if there is no proposal.
	proposed series
}

func (d *diary) pending() bool { return d.proposed.edition > 0 }

func (d *diary) edition() int64 { return max(d.agreed.edition, d.proposed.edition) }

// propose needs that no proposal is pending. The two ends number theirs apart, so that one of two that cross wins.
func (d *diary) propose(t terms, tideEdition int, odd bool) {
	edition := d.agreed.edition/2*2 + 2
	if odd {
		edition++
	}
	d.proposed = series{terms: t, edition: edition, ours: true, tideEdition: tideEdition}
}

// confirm takes the edition that the neighbour holds.
func (d *diary) confirm(edition int64) {
	if d.pending() && edition == d.proposed.edition {
		d.agreed, d.proposed = d.proposed, series{}
	}
}

func (d *diary) accept(t terms, edition int64) {
	d.agreed, d.proposed = series{terms: t, edition: edition}, series{}
}
