package matrices

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/oscgen/oscgen/reductions/internal/formats/content"
	"github.com/oscgen/oscgen/reductions/internal/formats/scan"
	"github.com/oscgen/oscgen/reductions/internal/formats/source"
)

// bqm is what dimod's BinaryQuadraticModel.to_serializable returns.
type bqm struct {
	Type    string `json:"type"`
	Version struct {
		Schema string `json:"bqm_schema"`
	} `json:"version"`
	UseBytes     bool              `json:"use_bytes"`
	IndexType    string            `json:"index_type"`
	BiasType     string            `json:"bias_type"`
	Variables    int               `json:"num_variables"`
	Interactions int               `json:"num_interactions"`
	Labels       []json.RawMessage `json:"variable_labels"`
	Domain       content.Domain    `json:"variable_type"`
	Offset       float64           `json:"offset"`
	Info         map[string]any    `json:"info"`
	Linear       []number          `json:"linear_biases"`
	Quadratic    []number          `json:"quadratic_biases"`
	Heads        []number          `json:"quadratic_head"`
	Tails        []number          `json:"quadratic_tail"`
}

// number is a float64 that null cannot leave at zero.
type number float64

func (n *number) UnmarshalJSON(text []byte) error {
	x, err := source.ParseNumber(string(text))
	if *n = number(x); err != nil {
		return fmt.Errorf("a bias or an index %w", err)
	}
	return nil
}

var bqmKey = regexp.MustCompile(`"(bqm_schema|quadratic_biases)"\s*:`)

// IsDimodJSON tells dimod's JSON from any other.
func IsDimodJSON(text string) bool {
	return strings.Contains(text, `"quadratic_biases"`) && bqmKey.MatchString(text)
}

// ParseDimodJSON reads a binary quadratic model that dimod serialised.
func ParseDimodJSON(p *scan.Parser) {
	var m bqm
	if err := json.Unmarshal([]byte(p.Unread), &m); err != nil {
		failJSON(p, err)
		return
	}
	p.Line = 1
	p.Allow(float64(max(m.Variables, len(m.Labels))), float64(max(m.Interactions, len(m.Quadratic))))
	switch {
	case m.Type != "BinaryQuadraticModel":
		p.Fail(`the "type" is %s, and oscgen reads a BinaryQuadraticModel; write a constrained model with dimod.lp.dump`, source.Quote(m.Type))
	case m.Domain != content.Binary && m.Domain != content.Spin:
		p.Fail(`the "variable_type" must be SPIN or BINARY, not %s`, source.Quote(string(m.Domain)))
	case len(m.Labels) != m.Variables || len(m.Linear) != m.Variables:
		p.Fail(`"num_variables" is %d, but there are %d labels and %d linear biases`, m.Variables, len(m.Labels), len(m.Linear))
	case len(m.Quadratic) != m.Interactions || len(m.Heads) != m.Interactions || len(m.Tails) != m.Interactions:
		p.Fail(`"num_interactions" is %d, but there are %d quadratic biases, %d heads and %d tails`, m.Interactions, len(m.Quadratic), len(m.Heads), len(m.Tails))
	case math.Abs(m.Offset) >= source.MaxExact:
		p.Fail("the offset is too large to stay exact; scale the numbers to below 2^53 (9.0e15)")
	case len(m.Info) > 0:
		p.Note(`the model's "info" was not used`)
	}
	if p.Err != nil {
		return
	}
	g := &content.Graph{Labels: dimodLabels(p, m.Labels)}
	for v, bias := range m.Linear {
		g.Edges = append(g.Edges, content.Edge{From: int32(v), To: int32(v), Weight: float64(bias), Line: 1})
	}
	for i, bias := range m.Quadratic {
		head, tail := m.Heads[i], m.Tails[i]
		if min(head, tail) < 0 || max(head, tail) >= number(m.Variables) || head == tail || head != number(int32(head)) || tail != number(int32(tail)) {
			p.Fail("interaction %d joins %g and %g, which are not two of the variables 0 to %d", i, head, tail, m.Variables-1)
			return
		}
		g.Edges = append(g.Edges, content.Edge{From: int32(min(head, tail)), To: int32(max(head, tail)), Weight: float64(bias), Line: 1})
	}
	if finishQuadratic(p, g, p.Options.OffDiagonal, true); p.Err == nil {
		p.Data.QUBO.Offset, p.Data.QUBO.Domain = m.Offset, m.Domain
	}
}

func failJSON(p *scan.Parser, err error) {
	lineAt := func(offset int64) int { return source.LineAt(p.Unread, min(int(offset), len(p.Unread))) }
	if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
		p.FailAt(lineAt(syntax.Offset), "this is not valid JSON: %v", syntax)
	} else if mismatch, ok := errors.AsType[*json.UnmarshalTypeError](err); ok {
		p.FailAt(lineAt(mismatch.Offset), "%s has the wrong kind of value; write the model with to_serializable(use_bytes=False)", source.Quote(mismatch.Field))
	} else {
		p.FailAt(1, "%v", err)
	}
}

// tupleMarks write a list as the tuple that it was in Python.
var tupleMarks = strings.NewReplacer("[", "(", "]", ")", ",", ", ", `"`, "'")

func dimodLabels(p *scan.Parser, raw []json.RawMessage) []string {
	labels, seen := make([]string, len(raw)), map[string]bool{}
	for i, text := range raw {
		if json.Unmarshal(text, &labels[i]) != nil {
			var compact bytes.Buffer
			_ = json.Compact(&compact, text) // it has been parsed once
			labels[i] = tupleMarks.Replace(compact.String())
		}
		if seen[labels[i]] || labels[i] == "" {
			p.Fail("the label %s is empty or comes twice; to oscgen, 1 and \"1\" are the same", source.Quote(labels[i]))
		}
		seen[labels[i]] = true
	}
	return labels
}

// WriteDimodJSON writes a model, whose domain must be set, for BinaryQuadraticModel.from_serializable.
// If all labels are integers they are written as such.
func WriteDimodJSON(w io.Writer, model *content.QUBO) error {
	m := bqm{
		Type: "BinaryQuadraticModel", IndexType: "int32", BiasType: "float64", Variables: len(model.Labels), Domain: model.Domain, Offset: model.Offset,
		Info: map[string]any{}, Labels: []json.RawMessage{}, Linear: make([]number, len(model.Labels)), Quadratic: []number{}, Heads: []number{}, Tails: []number{},
	}
	m.Version.Schema = "3.0.0"
	integers := !slices.ContainsFunc(model.Labels, func(label string) bool {
		n, ok := source.ParseDigits(label)
		return !ok || strconv.Itoa(n) != label
	})
	for _, label := range model.Labels {
		text := []byte(label)
		if !integers {
			text, _ = json.Marshal(label)
		}
		m.Labels = append(m.Labels, text)
	}
	for _, term := range content.Collected(model.Terms) {
		if term.I == term.J {
			m.Linear[term.I] = number(term.Weight)
		} else {
			m.Quadratic, m.Heads, m.Tails = append(m.Quadratic, number(term.Weight)), append(m.Heads, number(term.I)), append(m.Tails, number(term.J))
		}
	}
	m.Interactions = len(m.Quadratic)
	return json.NewEncoder(w).Encode(m)
}
