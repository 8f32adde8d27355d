// Package items reads the lists in which knapsacks are published.
package items

import (
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/oscgen/oscgen/reductions/internal/formats/content"
	"github.com/oscgen/oscgen/reductions/internal/formats/scan"
	"github.com/oscgen/oscgen/reductions/internal/formats/source"
)

var (
	valueNames    = []string{"value", "values", "profit", "profits", "p", "v", "price"}
	weightNames   = []string{"weight", "weights", "w", "size"}
	countNames    = []string{"n", "items"}
	capacityNames = []string{"c", "capacity", "wmax"}
	// resultNames are what Pisinger's files record of their solution.
	resultNames     = []string{"z", "time"}
	capacityComment = regexp.MustCompile(`(?im)^[#%][ \t]*capacity[ \t]*[:=]?[ \t]*(\d+)[ \t,;]*$`)
	keyedNumber     = regexp.MustCompile(`^([A-Za-z]+)[\s:=,;]+([\d.]+)$`)
)

type reader struct {
	*scan.Table
	numbers scan.Decimals
	header  []string
	// rows have two cells or more, and lone have one.
	rows, lone      []scan.Row
	count, capacity *scan.Row
}

// ParseKnapsack reads a row for each item, with its value and weight after an optional name. The number
// of items and the capacity share the first line, or have a line each, before or after the items.
func ParseKnapsack(p *scan.Parser) {
	r := &reader{}
	if at := capacityComment.FindStringSubmatchIndex(p.Unread); at != nil {
		r.capacity = &scan.Row{Cells: []string{p.Unread[at[2]:at[3]]}, Line: source.LineAt(p.Unread, at[0])}
	}
	r.Table = scan.OpenTable(p)
	r.numbers = scan.Decimals{Parser: p, Separator: r.Separator, Noun: "value or weight"}
	r.sortRows()
	r.findSizes()
	if len(r.rows) == 0 {
		p.Fail("the file has no items; expected a value and a weight on each line")
	}
	if p.Err != nil {
		return
	}
	if r.count != nil {
		p.CheckCount(r.count.Line, int(min(r.whole(*r.count, 0, "the number of items"), math.MaxInt32)), len(r.rows), "item")
	}
	items := r.readItems()
	if r.capacity != nil {
		items.Capacity = new(r.whole(*r.capacity, 0, "the capacity"))
	}
	r.numbers.Check()
	p.Data.Items = items
}

func among(names []string) func(string) bool {
	return func(cell string) bool { return slices.Contains(names, strings.ToLower(strings.TrimSpace(cell))) }
}

func (r *reader) sortRows() {
	for r.NextRow() {
		row := scan.Row{Cells: slices.Clone(r.Cells), Line: r.RowLine}
		keyed := keyedNumber.FindStringSubmatch(strings.Join(row.Cells, " "))
		switch {
		case keyed != nil && among(countNames)(keyed[1]):
			r.count = &scan.Row{Cells: keyed[2:], Line: row.Line}
		case keyed != nil && among(capacityNames)(keyed[1]):
			if r.capacity != nil {
				r.Fail("this is a second capacity; the first is on line %d", r.capacity.Line)
			}
			r.capacity = &scan.Row{Cells: keyed[2:], Line: row.Line}
		case keyed != nil && among(resultNames)(keyed[1]):
			r.Note("line %d records a solver's result, and was not used", row.Line)
		case len(r.rows) > 0 && strings.HasPrefix(row.Cells[0], "---"):
			if r.NextRow() {
				r.Note("only the first instance was read; the others start on line %d", r.RowLine)
			}
			return
		case len(row.Cells) == 1 && scan.LooksNumeric(row.Cells[0]):
			r.lone = append(r.lone, row)
		case len(r.rows) > 0 || r.header != nil || !isTitle(row.Cells):
			r.rows = append(r.rows, row)
		case slices.ContainsFunc(row.Cells, among(valueNames)) && slices.ContainsFunc(row.Cells, among(weightNames)):
			r.header = row.Cells
		default:
			r.Note("line %d was skipped as a title or header", row.Line)
		}
		r.Grow(len(r.rows)+len(r.lone)-3, 0)
	}
}

// isTitle reports whether a row starts with a word, and has fewer than the two numbers of an item.
func isTitle(cells []string) bool {
	return !scan.LooksNumeric(cells[0]) && len(slices.DeleteFunc(slices.Clone(cells), func(cell string) bool { return !scan.LooksNumeric(cell) })) < 2
}

// findSizes tells the number of items and the capacity from the items, where no word marks them.
func (r *reader) findSizes() {
	if last := len(r.rows) - 1; last > 3 && len(r.rows[last].Cells) > len(r.rows[last-1].Cells) && strings.Trim(strings.Join(r.rows[last].Cells, ""), "01") == "" {
		r.Note("line %d records a solution, and was not used", r.rows[last].Line)
		r.rows = r.rows[:last]
	}
	if len(r.lone) == 0 && r.count == nil && r.capacity == nil && r.header == nil && len(r.rows) > 1 && len(r.rows[0].Cells) == 2 {
		first := r.rows[0]
		r.rows, r.lone = r.rows[1:], []scan.Row{{Cells: first.Cells[:1], Line: first.Line}, {Cells: first.Cells[1:], Line: first.Line}}
		r.Note("line %d was read as the number of items and the capacity", first.Line)
	}
	counts := func(row scan.Row) bool { return row.Cells[0] == strconv.Itoa(len(r.rows)) }
	if len(r.lone) == 2 && !counts(r.lone[0]) && counts(r.lone[1]) {
		slices.Reverse(r.lone)
	}
	for _, row := range r.lone {
		switch {
		case r.count == nil:
			r.count = &row
		case r.capacity == nil:
			r.capacity = &row
		default:
			r.FailAt(row.Line, "this number is neither the number of items nor the capacity; an item needs a value and a weight")
		}
	}
}

func (r *reader) number(row scan.Row, column int, what string) float64 {
	r.Line = row.Line
	x := r.numbers.Read(row.Cells[column])
	if x < 0 {
		r.Fail("%s cannot be negative", what)
	}
	return x
}

func (r *reader) whole(row scan.Row, column int, what string) float64 {
	x := r.number(row, column, what)
	if x != math.Trunc(x) {
		r.Fail("%s must be a whole number, not %s; multiply the weights and the capacity by a power of ten", what, source.Quote(row.Cells[column]))
	}
	return x
}

// columns returns those of the name, which is −1 without one, the value and the weight.
func (r *reader) columns() (name, value, weight, width int) {
	name, value, weight, width = 0, 1, 2, len(r.rows[0].Cells)
	switch {
	case r.header != nil:
		value, weight, width = slices.IndexFunc(r.header, among(valueNames)), slices.IndexFunc(r.header, among(weightNames)), len(r.header)
		name = min(value, weight) - 1
	case width == 2:
		name, value, weight = -1, 0, 1
		fallthrough
	default:
		r.Note("each item was read as its value and then its weight; a header such as \"weight value\" gives another order")
	}
	for column := range min(width, 10) {
		if column != name && column != value && column != weight {
			r.Note("column %d was not used", column+1)
		}
	}
	return name, value, weight, width
}

func (r *reader) readItems() *content.Items {
	name, value, weight, width := r.columns()
	items, seen := &content.Items{}, map[string]bool{}
	for i, row := range r.rows {
		if len(row.Cells) > width || len(row.Cells) <= max(value, weight) || r.header == nil && len(row.Cells) < width {
			r.FailAt(row.Line, "expected %d columns for an item, as in the first row, not %s", width, source.Quote(strings.Join(row.Cells, " ")))
			break
		}
		label := strconv.Itoa(i + 1)
		if name >= 0 {
			label = row.Cells[name]
		}
		r.RefuseTotal(row.Line, label)
		first, _ := source.ParseDigits(r.rows[0].Cells[0])
		if seen[label] || label == "" || r.header == nil && name == 0 && source.IsNumber(label) && label != strconv.Itoa(first+i) {
			r.FailAt(row.Line, "%s is no new name and not the item's number; name the columns in a header such as \"name value weight\"", source.Quote(label))
		}
		seen[label], items.Labels = true, append(items.Labels, label)
		items.Values, items.Weights = append(items.Values, r.number(row, value, "a value")), append(items.Weights, r.whole(row, weight, "a weight"))
	}
	return items
}
