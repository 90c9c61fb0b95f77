package daemon

import "time"

// alarm rings when the loop's next turn is due. It may ring early.
type alarm interface {
	set(due time.Time)
	rings() <-chan time.Time
	stop()
}

// runtimeAlarm is Go's own timer, which costs no system call to set.
type runtimeAlarm struct{ timer *time.Timer }

func newRuntimeAlarm() alarm { return runtimeAlarm{time.NewTimer(0)} }

func (a runtimeAlarm) set(due time.Time)       { a.timer.Reset(time.Until(due)) }
func (a runtimeAlarm) rings() <-chan time.Time { return a.timer.C }
func (a runtimeAlarm) stop()                   { a.timer.Stop() }
