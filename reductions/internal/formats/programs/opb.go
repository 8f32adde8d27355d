package programs

import (
	"cmp"
	"regexp"
	"slices"
	"strings"

	"github.com/oscgen/oscgen/reductions/internal/formats/content"
	"github.com/oscgen/oscgen/reductions/internal/formats/scan"
	"github.com/oscgen/oscgen/reductions/internal/formats/source"
)

// OPBHeader is the comment in which the pseudo-Boolean competitions give sizes.
var OPBHeader = regexp.MustCompile(`^\s*\*\s*#variable=\s*(\d+)\s+#constraint=\s*(\d+)`)

// opbReader reads statements that each end in a semicolon.
type opbReader struct {
	*scan.Parser
	program content.Program
	index   map[string]int32
	// objective is held as terms until all variables are known.
	objective    []content.Term
	hasObjective bool
	terms        int
}

// ParseOPB reads linear pseudo-Boolean constraints.
func ParseOPB(p *scan.Parser) {
	r := &opbReader{Parser: p, index: map[string]int32{}}
	ahead := *p
	ahead.NextLine()
	header, headerLine := OPBHeader.FindStringSubmatch(ahead.Rest), ahead.Line
	variables, constraints := 0, 0
	if header != nil {
		ahead.Rest = header[1] + " " + header[2]
		variables, constraints = ahead.Allow(ahead.Size("#variable"), ahead.Size("#constraint"))
		if ahead.Err != nil {
			p.Stop(ahead.Err)
		}
	}
	r.CommentMarks = "*"
	for r.MoreInFile() {
		r.readStatement()
	}
	if header != nil {
		r.CheckCount(headerLine, constraints, len(r.program.Rows), "constraint")
		r.addUnusedVariables(variables)
		r.CheckCount(headerLine, variables, len(r.program.Variables), "variable")
	} else if len(r.program.Variables) == 0 {
		r.Fail("the file has neither an objective nor a constraint")
	}
	if r.Err == nil {
		r.finish()
	}
}

// token takes a sign, an operator, a semicolon, or a run of other characters.
// Spaces between tokens are optional, as in "x1>=1;".
func (r *opbReader) token() string {
	if !r.MoreInFile() {
		return ""
	}
	s, end := r.Rest, 1
	switch {
	case strings.HasPrefix(s, ">="), strings.HasPrefix(s, "<="):
		end = 2
	case !isOPBPunctuation(s[0]):
		for end < len(s) && scan.SpaceAt(s, end) == 0 && s[end-1] != ':' && (!isOPBPunctuation(s[end]) || isExponentSign(s, end)) {
			end++
		}
	}
	r.Rest = s[end:]
	return s[:end]
}

func isOPBPunctuation(c byte) bool { return strings.IndexByte("+-*<>=;", c) >= 0 }

// isExponentSign reports whether s[at] is the sign in a number such as 1e-3.
func isExponentSign(s string, at int) bool {
	return (s[at] == '+' || s[at] == '-') && (s[at-1] == 'e' || s[at-1] == 'E') && source.IsNumber(s[:at-1])
}

// isOPBName reports whether token is a variable or, after a ~, its complement.
func isOPBName(token string) bool {
	name := strings.TrimPrefix(token, "~")
	return name != "" && name[len(name)-1] != ':' && (name[0] == '_' || name[0]|0x20 >= 'a' && name[0]|0x20 <= 'z')
}

func (r *opbReader) readStatement() {
	line, token := r.Line, r.token()
	sense := strings.ToLower(token)
	if sense == "soft:" || token[0] == '[' {
		r.Fail("soft constraints (WBO) are not supported; write the costs into a min: objective")
	}
	if sense == "min:" || sense == "max:" {
		if r.hasObjective {
			r.Fail("this is a second objective; a program has one")
		}
		r.hasObjective, r.program.Maximize = true, sense == "max:"
		r.objective, r.program.Constant, token = r.readSum(r.token())
		r.expectSemicolon(line, token)
		return
	}
	terms, constant, token := r.readSum(token)
	relation := content.Relation(token)
	if token == "" {
		r.expectSemicolon(line, token)
	} else if relation != content.Equal && relation != content.AtLeast && relation != content.AtMost {
		r.Fail("expected a term such as \"+2 x1\", or >=, <= or =, not %s", source.Quote(token))
	}
	sign, token := r.readSign(r.token())
	rhs := exact(r.Parser, sign*r.ToNumber(token, "the right-hand side")-constant)
	r.expectSemicolon(line, r.token())
	r.program.Rows = append(r.program.Rows, content.Row{Terms: terms, Relation: relation, RHS: rhs, Line: int32(line)})
	r.Grow(len(r.program.Variables), len(r.program.Rows))
}

func (r *opbReader) expectSemicolon(line int, token string) {
	if token == "" {
		r.FailAt(line, "the statement that starts here does not end in \";\"; the file may be cut off")
	} else if token != ";" {
		r.Fail("expected the \";\" that ends the statement on line %d, not %s", line, source.Quote(token))
	}
}

// readSign returns the factor that token stands for if it is a sign, and the
// token after any sign.
func (r *opbReader) readSign(token string) (float64, string) {
	switch token {
	case "+":
		return 1, r.token()
	case "-":
		return -1, r.token()
	}
	return 1, token
}

// readSum reads terms from token on, and returns them with the constant that
// complemented variables leave and the first token that is no part of a term.
func (r *opbReader) readSum(token string) (terms []content.Term, constant float64, next string) {
	for token == "+" || token == "-" || source.IsNumber(token) || isOPBName(token) {
		var coefficient float64
		if coefficient, token = r.readSign(token); source.IsNumber(token) {
			coefficient *= r.ToNumber(token, "the coefficient")
			if token = r.token(); token == "*" {
				token = r.token()
			}
		}
		if !isOPBName(token) {
			r.Fail("expected a variable such as x1, not %s", source.Quote(token))
		}
		name, complemented := strings.CutPrefix(token, "~")
		if complemented {
			constant, coefficient = exact(r.Parser, constant+coefficient), -coefficient
		}
		terms = append(terms, content.Term{Variable: r.variable(name), Coefficient: coefficient})
		r.terms++
		r.Grow(len(r.program.Variables), r.terms)
		if token = r.token(); isOPBName(token) || token == "*" {
			r.Fail("the term with %s is a product of variables, and oscgen reads linear OPB only; linearise it first", source.Quote(name))
		}
	}
	return terms, constant, token
}

func (r *opbReader) variable(name string) int32 {
	index, known := r.index[name]
	if !known {
		index = int32(len(r.program.Variables))
		r.index[name], r.program.Variables = index, append(r.program.Variables, name)
	}
	return index
}

// opbNumber returns N for a variable with the standard name xN.
func opbNumber(name string) (int, bool) {
	digits, standard := strings.CutPrefix(name, "x")
	number, ok := source.ParseDigits(digits)
	return number, ok && standard && digits[0] != '0'
}

// addUnusedVariables adds those of x1 to xN that no statement names.
func (r *opbReader) addUnusedVariables(declared int) {
	for _, name := range r.program.Variables {
		if number, ok := opbNumber(name); !ok || number > declared {
			return
		}
	}
	for _, label := range scan.NumberLabels(1, declared) {
		r.variable("x" + label)
	}
}

// finish puts variables with standard names in order and adds up the terms
// that share a variable.
func (r *opbReader) finish() {
	names := r.program.Variables
	slices.SortStableFunc(names, func(a, b string) int {
		x, _ := opbNumber(a)
		y, _ := opbNumber(b)
		return cmp.Compare(x, y)
	})
	renumbered := make([]int32, len(names))
	for i, name := range names {
		renumbered[r.index[name]] = int32(i)
	}
	r.program.Objective = make([]float64, len(names))
	for _, term := range r.collect(r.objective, renumbered) {
		r.program.Objective[term.Variable] = term.Coefficient
	}
	for i := range r.program.Rows {
		row := &r.program.Rows[i]
		r.Line = int(row.Line)
		row.Terms = r.collect(row.Terms, renumbered)
	}
	r.Data.Program = &r.program
}

func (r *opbReader) collect(terms []content.Term, renumbered []int32) []content.Term {
	for i := range terms {
		terms[i].Variable = renumbered[terms[i].Variable]
	}
	return collect(r.Parser, terms)
}
