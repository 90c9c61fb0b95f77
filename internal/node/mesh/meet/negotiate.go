package meet

import "time"

// negotiate takes the neighbour's word on the series.
func (l *Link) negotiate(in *header, now time.Duration) {
	l.diary.confirm(in.edition)
	if !in.proposes || in.edition <= l.diary.edition() {
		return
	}
	if !l.tracker.known || now-l.tracker.at > 2*in.terms.period {
		l.call(now, now+l.patience()) // the reply will tell the time, and the terms again
		return
	}
	l.diary.accept(in.terms, in.edition)
	l.self.Tide.Join(l.PeerPlace(now).Crest)
}

// wantsTerms reports that this end should host, and has yet to propose its present place in the tide.
func (l *Link) wantsTerms() bool {
	t, s := l.self.Tide, &l.diary.agreed
	above := t.Lead < l.peer.lead || t.Lead == l.peer.lead && l.dials
	return above && l.peer.period > 0 && !l.diary.pending() && (s.edition == 0 || !s.ours || s.tideEdition != t.Edition)
}

func (l *Link) propose(now time.Duration) {
	t, period := l.self.Tide, min(l.self.Period, l.peer.period).Truncate(time.Microsecond)
	t.Join(t.Crest)
	// A meeting that has only moved a little must not be held twice, and the guest needs time to hear of the first.
	from := now + t.Step()/2 + l.trip.timeout()
	l.diary.propose(terms{crest: t.Crest, lead: (t.Lead % period).Truncate(time.Microsecond), period: period, from: from}, t.Edition, l.dials)
	l.meeting.planned = false
}
