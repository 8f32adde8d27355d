package encoding

import (
	"errors"
	"fmt"
	"math"

	"github.com/oscgen/oscgen/reductions/internal/lists"
)

// Several of the paper's encodings answer one yes/no question to a network.

// NeedsK is the error of an encoding that was given no k. first is a k that is easy to meet.
type NeedsK struct{ First float64 }

func (NeedsK) Error() string {
	return "the paper's encoding of this problem asks whether an answer of size k exists; give --k, or use the compact encoding"
}

// NeedsSink is the error of a cut that was given no terminals.
type NeedsSink struct{ Vertices int }

func (NeedsSink) Error() string {
	return "the paper's encoding of min-cut parts two vertices; give --terminals SOURCE,TARGET, or use the compact encoding"
}

// WholeK returns k, for an encoding that cannot do without it.
func (e *Encoder) WholeK(first int) (int, error) {
	const largest = 1 << 31
	switch {
	case e.K == nil:
		return 0, NeedsK{First: float64(first)}
	case *e.K != math.Trunc(*e.K) || *e.K < 0 || *e.K >= largest:
		return 0, fmt.Errorf("k is %g; here it must be a whole number from 0 to %d", *e.K, largest-1)
	}
	return int(*e.K), nil
}

// UnweightedK is wholeK for an encoding that counts things and cannot weigh them.
func (e *Encoder) UnweightedK(weights []float64, first int) (int, error) {
	if !lists.AllOnes(weights) {
		return 0, ErrPaperWeights
	}
	return e.WholeK(first)
}

// ErrPaperWeights refuses weights in an encoding that only counts.
var ErrPaperWeights = errors.New("the paper's encoding of this problem has no weights; use the compact encoding")
