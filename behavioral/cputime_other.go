//go:build !linux

package behavioral

import "time"

// cpuTimeOf returns the time on the clock, which is the CPU time if the machine has a core to spare.
func cpuTimeOf(work func()) time.Duration {
	started := time.Now()
	work()
	return time.Since(started)
}
