package programs

import (
	"math"
	"slices"
	"strings"

	"github.com/oscgen/oscgen/reductions/internal/formats/content"
	"github.com/oscgen/oscgen/reductions/internal/formats/scan"
	"github.com/oscgen/oscgen/reductions/internal/formats/source"
)

// lpReader reads CPLEX's LP format, which most solvers and modelling libraries write.
type lpReader struct {
	lpScanner
	program content.Program
	index   map[string]int32
	columns []column
	binary  map[int32]bool
	terms   int
}

// sum is a linear or quadratic expression.
type sum struct {
	terms    []content.Term
	products []content.QUBOTerm
	constant float64
}

// ParseLP reads a program whose variables are bounded integers.
func ParseLP(p *scan.Parser) {
	r := &lpReader{lpScanner: lpScanner{Parser: p}, index: map[string]int32{}, binary: map[int32]bool{}}
	r.take()
	sense := r.take()
	if section := lpKeywords[sense.text]; sense.kind != keywordToken || section != minimizeSection && section != maximizeSection {
		r.unexpected(sense, "Minimize or Maximize")
	}
	r.program.Maximize = lpKeywords[sense.text] == maximizeSection
	if r.next.kind == labelToken {
		r.take()
	}
	objective := r.readSum()
	r.readSections()
	if len(r.columns) == 0 {
		r.Fail("the program has no variables")
	}
	if r.Err != nil {
		return
	}
	r.program.Objective, r.program.Constant = make([]float64, len(r.columns)), objective.constant
	for _, term := range r.collect(objective.terms) {
		r.program.Objective[term.Variable] = term.Coefficient
	}
	r.program.Products = content.Collected(objective.products)
	for v := range r.binary {
		c := &r.columns[v]
		c.lower, c.upper = max(c.lower, 0), min(c.upper, 1)
	}
	applyBounds(p, &r.program, r.columns, "list it under Binary or General")
	r.Data.Program = &r.program
}

func (r *lpReader) unexpected(t token, wanted string) {
	switch {
	case t.kind == endOfFile:
		r.FailAt(t.line, "expected %s, but the file ends here without End; it may be cut off", wanted)
	case t.text == ",":
		r.FailAt(t.line, "expected %s, not a comma; a number has a decimal point, and no mark between thousands", wanted)
	default:
		r.FailAt(t.line, "expected %s, not %s", wanted, source.Quote(t.text))
	}
}

func (r *lpReader) inSection() bool {
	return r.Err == nil && r.next.kind != keywordToken && r.next.kind != endOfFile
}

func (r *lpReader) readSections() {
	for r.Err == nil {
		start := r.take()
		if start.kind != keywordToken {
			r.unexpected(start, "+, - or a section such as Subject To")
		}
		section := lpKeywords[start.text]
		switch {
		case section == endSection:
			if r.next.kind != endOfFile {
				r.Note("the text after End, from line %d on, was ignored", r.next.line)
			}
			return
		case section == minimizeSection || section == maximizeSection:
			r.FailAt(start.line, "this is a second objective; a program has one")
		case section == unsupportedSection && r.inSection():
			r.FailAt(start.line, "the section %s is not supported; oscgen reads linear constraints on bounded integers", source.Quote(start.text))
		}
		for r.inSection() {
			switch section {
			case rowSection:
				r.readRow()
			case boundSection:
				r.readBound()
			default:
				v := r.variable()
				if r.columns[v].integer = true; section == binarySection {
					r.binary[v] = true
				}
			}
		}
	}
}

// variable takes a name. It returns a valid index even after an error.
func (r *lpReader) variable() int32 {
	t := r.take()
	if t.kind != nameToken {
		r.unexpected(t, "a variable")
	}
	v, known := r.index[t.text]
	if !known {
		v = int32(len(r.columns))
		r.index[t.text], r.program.Variables = v, append(r.program.Variables, t.text)
		r.columns = append(r.columns, column{line: t.line, upper: math.Inf(1)})
	}
	r.terms++
	r.Grow(len(r.columns), r.terms)
	return v
}

// sign takes any signs, and reports whether there was one.
func (r *lpReader) sign() (sign float64, found bool) {
	for sign = 1; ; found = true {
		if r.accept("-") {
			sign = -sign
		} else if !r.accept("+") {
			return sign, found
		}
	}
}

func (r *lpReader) number() float64 {
	t := r.take()
	x, err := source.ParseNumber(t.text)
	if t.kind != numberToken {
		r.unexpected(t, "a number")
	} else if err != nil {
		r.FailAt(t.line, "the number %w", err)
	}
	return x
}

// coefficient takes a number if one is next, and any * after it.
func (r *lpReader) coefficient() (float64, bool) {
	if r.next.kind != numberToken {
		return 1, false
	}
	x := r.number()
	r.accept("*")
	return x, true
}

func (r *lpReader) readSum() (s sum) {
	for first := true; r.inSection(); first = false {
		sign, signed := r.sign()
		if !signed && (!first || r.next.kind == relationToken || r.next.kind == labelToken) {
			break
		}
		if r.accept("[") {
			s.products = append(s.products, r.readProducts(sign)...)
		} else if x, given := r.coefficient(); given && r.next.kind != nameToken {
			s.constant = exact(r.Parser, s.constant+sign*x)
		} else {
			s.terms = append(s.terms, content.Term{Variable: r.variable(), Coefficient: sign * x})
		}
	}
	if r.next.kind == markToken && (r.next.text == "*" || r.next.text == "^") {
		r.FailAt(r.next.line, "a product must stand in brackets, as in \"[ 4 x * y ] / 2\"")
	}
	return s
}

// readProducts reads from after "[" to the end of "] / 2".
func (r *lpReader) readProducts(outer float64) (products []content.QUBOTerm) {
	for r.Err == nil && !r.accept("]") {
		sign, signed := r.sign()
		if !signed && products != nil {
			r.unexpected(r.next, `+, - or "]"`)
		}
		x, _ := r.coefficient()
		i := r.variable()
		j := i
		if r.accept("*") {
			j = r.variable()
		} else if at := r.next; !r.accept("^") || r.number() != 2 {
			r.FailAt(at.line, "a term in brackets must be a product such as x * y, or a square such as x ^ 2")
		}
		products = append(products, content.QUBOTerm{I: i, J: j, Weight: outer * sign * x / 2})
	}
	switch at := r.next; {
	case at.kind == relationToken || r.program.Rows != nil:
		r.FailAt(at.line, "this constraint is quadratic, and oscgen reads linear constraints only")
	case !r.accept("/") || r.number() != 2:
		r.FailAt(at.line, "the brackets of an objective must be followed by \"/ 2\"; solvers disagree on what they mean without it")
	}
	return products
}

// limit takes a signed number, which may be infinite.
func (r *lpReader) limit() float64 {
	sign, _ := r.sign()
	t := r.take()
	if t.kind != numberToken && !isInfinity(t) {
		r.unexpected(t, "a number")
	}
	r.Line, t.line = t.line, r.Line
	x := sign * boundValue(r.Parser, t.text)
	r.Line = t.line
	return x
}

func isInfinity(t token) bool {
	return t.kind == nameToken && (strings.EqualFold(t.text, "inf") || strings.EqualFold(t.text, "infinity"))
}

func (r *lpReader) relation() content.Relation {
	t := r.take()
	if t.kind != relationToken {
		r.unexpected(t, "+, -, <=, >= or =")
	}
	return relations[t.text]
}

var reversed = map[content.Relation]content.Relation{content.AtMost: content.AtLeast, content.AtLeast: content.AtMost, content.Equal: content.Equal}

// readRow reads "name: sum <= 3", or a range such as "1 <= sum <= 3".
func (r *lpReader) readRow() {
	row := content.Row{Line: int32(r.next.line)}
	if r.program.Rows == nil {
		r.program.Rows = []content.Row{}
	}
	if r.next.kind == labelToken {
		row.Name = r.take().text
	}
	left := r.readSum()
	relation := r.relation()
	if left.terms != nil {
		r.addRow(row, left, relation, r.limit())
	} else if middle := r.readSum(); r.next.kind != relationToken {
		r.addRow(row, middle, reversed[relation], left.constant)
	} else {
		r.addRow(row, middle, reversed[relation], left.constant)
		row.Name += " (range)"
		r.addRow(row, middle, r.relation(), r.limit())
	}
	if r.inSection() && !r.next.first && r.next.kind != labelToken {
		r.unexpected(r.next, "the constraint to end at its number, with all variables on the left")
	}
}

func (r *lpReader) addRow(row content.Row, s sum, relation content.Relation, bound float64) {
	if math.IsInf(bound, 1) && relation == content.AtMost || math.IsInf(bound, -1) && relation == content.AtLeast || r.Err != nil {
		return // it always holds
	}
	row.Terms, row.Relation, row.RHS = r.collect(s.terms), relation, exact(r.Parser, bound-s.constant)
	r.program.Rows = append(r.program.Rows, row)
	r.Grow(0, len(r.program.Rows))
}

func (r *lpReader) collect(terms []content.Term) []content.Term {
	return collect(r.Parser, slices.Clone(terms))
}

// readBound reads "x free", "x <= 3", "1 <= x" or "1 <= x <= 3".
func (r *lpReader) readBound() {
	line, leading := r.next.line, r.next.kind != nameToken || isInfinity(r.next)
	var value float64
	var relation content.Relation
	if leading {
		value, relation = r.limit(), reversed[r.relation()]
	}
	v := r.variable()
	c := &r.columns[v]
	c.line = line
	c.restrict(relation, value)
	switch {
	case !leading && r.next.kind == nameToken && strings.EqualFold(r.next.text, "free"):
		r.take()
		c.lower, c.upper = math.Inf(-1), math.Inf(1)
	case !leading || r.next.kind == relationToken:
		relation = r.relation()
		c.restrict(relation, r.limit())
	}
}

func (c *column) restrict(relation content.Relation, value float64) {
	if relation == content.AtLeast || relation == content.Equal {
		c.lower = value
	}
	if relation == content.AtMost || relation == content.Equal {
		c.upper = value
	}
}
