package budget

import (
	"testing"

	"github.com/stretchr/testify/assert"
)

// Reading the system's files allocates, and admitting from memory does not.
func TestAGrowingNetworkSeldomAsksTheSystem(t *testing.T) {
	links := 1e6
	assert.Less(t, testing.AllocsPerRun(10_000, func() {
		if links++; Graph.Admit(0, links) != nil {
			t.Fatal("a small network was refused")
		}
	}), 1.0)
}
