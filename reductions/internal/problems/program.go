package problems

import (
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/oscgen/oscgen/ir"
	"github.com/oscgen/oscgen/reductions/internal/answers"
	"github.com/oscgen/oscgen/reductions/internal/document"
	"github.com/oscgen/oscgen/reductions/internal/encoding"
	"github.com/oscgen/oscgen/reductions/internal/formats/content"
	"github.com/oscgen/oscgen/reductions/internal/lists"
	"github.com/oscgen/oscgen/reductions/internal/reading"
)

// BinaryProgram has 0-1 variables under linear constraints. A candidate lists the variables at 1.
type BinaryProgram struct{ content.Program }

func readProgram(in *reading.Input) Problem {
	p := &BinaryProgram{}
	if in.Data != nil {
		p.Program = *in.Data.Program
	} else {
		p.readTOML(in)
	}
	if p.Maximize {
		in.Goal = reading.Maximize
	}
	if p.Bounds != nil && in.Err() == nil {
		return inBits(in, p.Program)
	}
	in.Unbeatable = p.bestConceivable(in.Goal)
	return p
}

// coefficients lists those of the objective.
func (p *BinaryProgram) coefficients() []float64 {
	all := slices.Clone(p.Objective)
	for _, term := range p.Products {
		all = append(all, term.Weight)
	}
	return all
}

// bestConceivable is the objective if every term could take its better value.
func (p *BinaryProgram) bestConceivable(direction reading.Goal) *float64 {
	best := p.Constant
	for _, a := range p.coefficients() {
		if a*float64(direction) < 0 {
			best += a
		}
	}
	return &best
}

func (p *BinaryProgram) readTOML(in *reading.Input) {
	objective := in.Get("minimize")
	if p.Maximize = in.Get("maximize").Present(); p.Maximize {
		if objective.Present() {
			objective.Failf(`give either this key or "maximize", not both`)
		}
		objective = in.Get("maximize")
	}
	p.Objective = document.Each(objective, document.Value.Number)
	for i, item := range in.Get("constraints").Require(`[[[1, 1, 0], "<=", 1]]`).Items() {
		parts := item.Tuple(3, 3, `[coefficients, relation, bound], as in [[1, 1, 0], "<=", 1]`)
		r := content.Row{Relation: content.Relation(parts[1].Text()), RHS: parts[2].Number()}
		if r.Relation == "==" {
			r.Relation = content.Equal
		}
		if !slices.Contains([]content.Relation{content.Equal, content.AtMost, content.AtLeast}, r.Relation) {
			item.Failf(`the relation must be "=", "<=" or ">="`)
		}
		coefficients := document.Each(parts[0], document.Value.Number)
		if i == 0 && !objective.Present() {
			p.Objective = make([]float64, len(coefficients))
		}
		in.ExpectCount(item, len(coefficients), len(p.Objective))
		for v, c := range coefficients {
			if c != 0 {
				r.Terms = append(r.Terms, content.Term{Variable: int32(v), Coefficient: c})
			}
		}
		p.Rows = append(p.Rows, r)
	}
	p.Variables = in.Names("variables", len(p.Objective))
	if bounds := in.Get("bounds"); bounds.Present() {
		p.Bounds = document.Each(bounds, func(item document.Value) [2]float64 {
			parts := item.Tuple(2, 2, "[least, greatest]")
			least := parts[0].Whole(reading.AnyNumber)
			return [2]float64{least, parts[1].Whole(least)}
		})
		in.ExpectCount(bounds, len(p.Bounds), len(p.Objective))
	}
}

func (p *BinaryProgram) rowName(i int) string {
	if name := p.Rows[i].Name; name != "" {
		return "constraint " + answers.Word(name)
	}
	return "constraint " + strconv.Itoa(i+1)
}

// wholeRow scales a row by a power of ten until its numbers are whole, so that
// breaking it costs at least one penalty.
func (p *BinaryProgram) wholeRow(i int) (encoding.Row, error) {
	source := p.Rows[i]
	r := encoding.Row{Name: p.rowName(i), Equality: source.Relation == content.Equal}
	numbers := []float64{source.RHS}
	for _, term := range source.Terms {
		r.Variables, numbers = append(r.Variables, int(term.Variable)), append(numbers, term.Coefficient)
	}
	if source.Relation == content.AtLeast {
		numbers = lists.Scaled(-1, numbers)
	}
	const mostDecimals = 6
	for decimals := range mostDecimals + 1 {
		whole, exact := lists.Scaled(math.Pow10(decimals), numbers), true
		for j, v := range whole {
			whole[j] = math.Round(v)
			exact = exact && math.Abs(whole[j]-v) <= 1e-15*math.Abs(v)
		}
		if exact {
			r.B, r.C = whole[0], whole[1:]
			return r, nil
		}
	}
	return r, fmt.Errorf("%s has a number with more than %d decimals; round it, or scale the row to whole numbers", r.Name, mostDecimals)
}

func (p *BinaryProgram) Encode(e *encoding.Encoder) (encoding.Decoder, error) {
	rows := make([]encoding.Row, len(p.Rows))
	for i := range rows {
		var err error
		if rows[i], err = p.wholeRow(i); err != nil {
			return nil, err
		}
	}
	sign, span := 1.0, 0.0
	if p.Maximize {
		sign = -1
	}
	for _, a := range p.coefficients() {
		span += math.Abs(a)
	}
	e.Constant = sign * p.Constant
	penalty := e.PenaltyFor("the square of a constraint's error", span+encoding.Margin(p.coefficients()))
	read, err := e.QuadraticProgram("variable ", p.Variables, lists.Scaled(sign, p.Objective), lists.Count(p.Products), rows, penalty)
	if err != nil {
		return nil, err
	}
	for _, term := range p.Products {
		e.AddProduct(sign*term.Weight, ir.Lit(term.I+1), ir.Lit(term.J+1))
	}
	return read, nil
}

func (p *BinaryProgram) Validate(candidate []int) (float64, error) {
	values := make([]float64, len(p.Variables))
	for _, v := range candidate {
		values[v] = 1
	}
	return p.valueAt(values)
}

// valueAt checks the constraints, and returns the objective. It is for validators.
func (p *BinaryProgram) valueAt(values []float64) (float64, error) {
	for i, r := range p.Rows {
		excess, rounding := -r.RHS, 0.0
		for _, term := range r.Terms {
			part := float64(term.Coefficient * values[term.Variable])
			excess, rounding = excess+part, rounding+1e-15*math.Abs(part)
		}
		if excess > rounding && r.Relation != content.AtLeast || excess < -rounding && r.Relation != content.AtMost {
			return 0, fmt.Errorf("it breaks %s", p.rowName(i))
		}
	}
	total := 0.0
	for v, a := range p.Objective {
		total += float64(a * values[v])
	}
	for _, term := range p.Products {
		total += float64(term.Weight * values[term.I] * values[term.J])
	}
	return p.Constant + total, nil
}

func (p *BinaryProgram) Describe(candidate []int) answers.Solution {
	return answers.Assigned(p.Variables, candidate)
}
