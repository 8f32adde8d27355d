package ir

import "sync/atomic"

var memoryCheck atomic.Pointer[func(oscillators, links float64) error]

// SetMemoryCheck has [Limits.Allow] and [Lower] pass each size that is within the limits to check, before they
// build anything, and fail with its error. Like memory itself, it belongs to the whole process. At first there is none.
func SetMemoryCheck(check func(oscillators, links float64) error) { memoryCheck.Store(&check) }

func checkMemory(oscillators, links float64) error {
	if check := memoryCheck.Load(); check != nil && *check != nil {
		return (*check)(oscillators, links)
	}
	return nil
}

// allowCells is [Limits.Allow] for a graph whose cells have so many literals or taps. Each takes the memory of two links.
func (l Limits) allowCells(variables, products, taps int) error {
	if err := l.Allow(float64(variables), float64(2*products+taps)); err != nil {
		return err
	}
	return checkMemory(float64(variables), float64(2*products+2*taps))
}
