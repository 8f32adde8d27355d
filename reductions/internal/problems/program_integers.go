package problems

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/oscgen/oscgen/ir"
	"github.com/oscgen/oscgen/reductions/internal/answers"
	"github.com/oscgen/oscgen/reductions/internal/encoding"
	"github.com/oscgen/oscgen/reductions/internal/formats/content"
	"github.com/oscgen/oscgen/reductions/internal/lists"
	"github.com/oscgen/oscgen/reductions/internal/reading"
)

// IntegerProgram has variables with other bounds than 0 and 1. Each is its least value plus a
// sum of bits, which keeps it within its bounds. A candidate has each variable's value.
type IntegerProgram struct {
	BinaryProgram
	// Bits is the same program over the bits. Those of variable v are first[v] to first[v+1], and weigh steps.
	Bits  BinaryProgram
	first []int32
	steps []float64
}

func inBits(in *reading.Input, original content.Program) Problem {
	p := &IntegerProgram{BinaryProgram: BinaryProgram{original}, first: []int32{0}}
	for v, bounds := range p.Bounds {
		steps := encoding.BinarySteps(bounds[1] - bounds[0])
		for _, step := range steps {
			name := p.Variables[v]
			if len(steps) > 1 {
				name += fmt.Sprintf(", bit %d (+%s)", len(p.Bits.Variables)-int(p.first[v]), answers.FormatNumber(step))
			}
			p.Bits.Variables = append(p.Bits.Variables, name)
		}
		p.steps = append(p.steps, steps...)
		p.first = append(p.first, int32(len(p.steps)))
	}
	if err := in.Limits.Allow(lists.Count(p.steps), p.links()); err != nil {
		in.Failf("%v", err)
		return nil
	}
	p.substitute()
	in.Unbeatable = p.Bits.bestConceivable(in.Goal)
	return p
}

// links is the least that the bits need.
func (p *IntegerProgram) links() (links float64) {
	width := func(v int32) float64 { return float64(p.first[v+1] - p.first[v]) }
	for _, term := range p.Products {
		links += width(term.I) * width(term.J)
	}
	for _, r := range p.Rows {
		for _, term := range r.Terms {
			links += width(term.Variable)
		}
	}
	return links
}

// spread appends a multiple of a variable's bits to terms, and returns the constant that its least value leaves.
func (p *IntegerProgram) spread(terms *[]content.Term, coefficient float64, v int32) float64 {
	for bit := p.first[v]; bit < p.first[v+1]; bit++ {
		*terms = append(*terms, content.Term{Variable: bit, Coefficient: coefficient * p.steps[bit]})
	}
	return coefficient * p.Bounds[v][0]
}

func (p *IntegerProgram) substitute() {
	bits := &p.Bits
	bits.Maximize, bits.Constant, bits.Objective = p.Maximize, p.Constant, make([]float64, len(p.steps))
	var linear []content.Term
	for v, a := range p.Objective {
		bits.Constant += p.spread(&linear, a, int32(v))
	}
	for _, term := range p.Products {
		var left []content.Term
		bits.Constant += p.spread(&linear, p.spread(&left, term.Weight, term.I), term.J)
		for _, a := range left {
			var right []content.Term
			linear = append(linear, content.Term{Variable: a.Variable, Coefficient: p.spread(&right, a.Coefficient, term.J)})
			for _, b := range right {
				bits.Products = append(bits.Products, content.QUBOTerm{I: a.Variable, J: b.Variable, Weight: b.Coefficient})
			}
		}
	}
	for _, term := range linear {
		bits.Objective[term.Variable] += term.Coefficient
	}
	bits.Products = content.Collected(bits.Products)
	for _, r := range p.Rows {
		terms := r.Terms
		r.Terms = nil
		size := math.Abs(r.RHS)
		for _, term := range terms {
			shift := p.spread(&r.Terms, term.Coefficient, term.Variable)
			r.RHS, size = r.RHS-shift, size+math.Abs(shift)
		}
		// The subtractions must not give a row of short decimals a long one.
		if short := math.Round(r.RHS*1e6) / 1e6; r.RHS != math.Trunc(r.RHS) && math.Abs(short-r.RHS) <= 1e-14*size {
			r.RHS = short
		}
		bits.Rows = append(bits.Rows, r)
	}
}

func (p *IntegerProgram) Encode(e *encoding.Encoder) (encoding.Decoder, error) {
	read, err := p.Bits.Encode(e)
	return func(states []ir.State) ([]int, error) {
		ones, err := read(states)
		one, values := answers.Membership(len(p.steps), ones), make([]int, len(p.Bounds))
		for v := range values {
			values[v] = int(p.Bounds[v][0])
			for bit := p.first[v]; bit < p.first[v+1]; bit++ {
				if one[bit] {
					values[v] += int(p.steps[bit])
				}
			}
		}
		return values, err
	}, err
}

func (p *IntegerProgram) Validate(candidate []int) (float64, error) {
	values := make([]float64, len(candidate))
	for v, value := range candidate {
		if values[v] = float64(value); values[v] < p.Bounds[v][0] || values[v] > p.Bounds[v][1] {
			return 0, fmt.Errorf("%s is %d, which is outside its bounds", answers.Word(p.Variables[v]), value)
		}
	}
	return p.valueAt(values)
}

func (p *IntegerProgram) Describe(candidate []int) answers.Solution {
	s, words := answers.Solution{Values: make(map[string]int, len(candidate))}, []string{"variables other than 0:"}
	for v, value := range candidate {
		if s.Values[p.Variables[v]] = value; value != 0 {
			words = append(words, answers.Word(p.Variables[v])+"="+strconv.Itoa(value))
		}
	}
	s.Lines = []string{strings.Join(words, " ")}
	return s
}
