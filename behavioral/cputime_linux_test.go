package behavioral

import (
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
)

func TestWaitingIsNoCPUTime(t *testing.T) {
	const wait = 200 * time.Millisecond
	assert.Less(t, cpuTimeOf(func() { time.Sleep(wait) }), wait)
}
