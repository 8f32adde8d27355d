package programs

import (
	"regexp"
	"strings"

	"github.com/oscgen/oscgen/reductions/internal/formats/content"
	"github.com/oscgen/oscgen/reductions/internal/formats/scan"
	"github.com/oscgen/oscgen/reductions/internal/formats/source"
)

// lpSection is a part of an LP file.
type lpSection int

const (
	noSection lpSection = iota
	minimizeSection
	maximizeSection
	rowSection
	boundSection
	binarySection
	generalSection
	endSection
	unsupportedSection
)

var lpSections = map[lpSection]string{
	minimizeSection:    "minimize|minimise|minimum|min",
	maximizeSection:    "maximize|maximise|maximum|max",
	rowSection:         "subject to|such that|st|s.t.|st.",
	boundSection:       "bounds|bound",
	binarySection:      "binary|binaries|bin",
	generalSection:     "general|generals|gen|integer|integers",
	endSection:         "end",
	unsupportedSection: "semi-continuous|semis|semi|sos|lazy constraints|user cuts|general constraints|pwlobj",
}

// lpKeywords has the sections by their keywords.
var lpKeywords = func() map[string]lpSection {
	keywords := map[string]lpSection{}
	for section, words := range lpSections {
		for word := range strings.SplitSeq(words, "|") {
			keywords[word] = section
		}
	}
	return keywords
}()

type tokenKind int

const (
	endOfFile tokenKind = iota
	keywordToken
	nameToken
	// labelToken is a name with a colon after it.
	labelToken
	numberToken
	relationToken
	markToken
)

type token struct {
	kind tokenKind
	text string
	line int
	// first says that it starts its line.
	first bool
}

// lpScanner reads one token ahead.
type lpScanner struct {
	*scan.Parser
	next token
}

func (s *lpScanner) take() token {
	taken := s.next
	s.next = s.scan()
	return taken
}

// accept takes the next token if it is this mark.
func (s *lpScanner) accept(mark string) bool {
	found := s.next.kind == markToken && s.next.text == mark
	if found {
		s.take()
	}
	return found
}

var (
	lpNumber   = regexp.MustCompile(`^(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?`)
	lpRelation = regexp.MustCompile(`^(<=|>=|=<|=>|==|<|>|=|≤|≥)`)
	relations  = map[string]content.Relation{
		"<=": content.AtMost, "=<": content.AtMost, "<": content.AtMost, "≤": content.AtMost, "=": content.Equal, "==": content.Equal,
		">=": content.AtLeast, "=>": content.AtLeast, ">": content.AtLeast, "≥": content.AtLeast,
	}
)

func (s *lpScanner) scan() token {
	t := token{}
	for !s.More() || s.Rest[0] == '\\' {
		if t.first = true; !s.NextLine() {
			return token{line: s.Line}
		}
	}
	t.line = s.Line
	length := 1
	switch c := s.Rest[0]; {
	case t.first && s.keyword(&t):
		return t
	case strings.HasPrefix(s.Rest, "\u2212"):
		s.Rest, t.kind = "-"+s.Rest[len("\u2212"):], markToken
	case strings.IndexByte("+-*^[]/:,;", c) >= 0:
		t.kind = markToken
	case (c-'0' <= 9 || c == '.') && lpNumber.MatchString(s.Rest):
		t.kind, length = numberToken, len(lpNumber.FindString(s.Rest))
	case lpRelation.MatchString(s.Rest[:min(len(s.Rest), 3)]):
		t.kind, length = relationToken, len(lpRelation.FindString(s.Rest))
	default:
		t.kind, length = nameToken, nameLength(s.Rest)
	}
	t.text, s.Rest = s.Rest[:length], s.Rest[length:]
	if (t.kind == nameToken || t.kind == numberToken) && s.More() && s.Rest[0] == ':' {
		t.kind, s.Rest = labelToken, s.Rest[1:]
	}
	return t
}

// nameLength keeps brackets that open within a name, as in Gurobi's x[1,2].
func nameLength(s string) int {
	depth := 0
	for i := 1; i < len(s); i++ {
		switch c := s[i]; {
		case scan.SpaceAt(s, i) > 0, c == ']' && depth == 0, depth == 0 && strings.IndexByte("+-*^<>=:\\", c) >= 0:
			return i
		case c == '[':
			depth++
		case c == ']':
			depth--
		}
	}
	return len(s)
}

// keyword takes the name of a section from the start of a line. Followed by a colon or an
// operator that no section starts with, the same word is a row or a variable.
func (s *lpScanner) keyword(t *token) bool {
	for _, words := range []int{2, 1} {
		ahead := *s.Parser
		word := ahead.Field()
		if words == 2 {
			word += " " + ahead.Field()
		}
		if len(word) > len("general constraints") {
			continue
		}
		section, follows := lpKeywords[strings.ToLower(word)], byte(0)
		if ahead.More() {
			follows = ahead.Rest[0]
		}
		if section != noSection && strings.IndexByte(":<>=*^", follows) < 0 {
			t.kind, t.text, s.Rest = keywordToken, strings.ToLower(word), ahead.Rest
			return true
		}
	}
	return false
}

// IsLP reports whether a text starts as an LP file does.
func IsLP(text source.Text) bool {
	s := lpScanner{Parser: scan.NewParser(text, scan.Options{}, nil)}
	first := s.scan()
	section, second := lpKeywords[first.text], s.scan()
	if first.kind != keywordToken || section != minimizeSection && section != maximizeSection {
		return strings.HasPrefix(strings.TrimSpace(text.Content[:min(len(text.Content), 100)]), "\\")
	}
	// "min max" could be an edge.
	return second.first || second.kind == labelToken || len(first.text) > len("min") || lpEnd.MatchString(text.Content[max(len(text.Content)-100, 0):])
}

var lpEnd = regexp.MustCompile(`(?i)\nend\s*$`)
