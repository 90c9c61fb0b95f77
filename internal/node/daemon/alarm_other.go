//go:build !linux

package daemon

func newPreciseAlarm() alarm { return newRuntimeAlarm() }
