package document

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/oscgen/oscgen/reductions/internal/formats/source"
)

func TestErrorsFindTheirLinesPastStringsAndComments(t *testing.T) {
	const text = `title = """
list = ["not", "this"] ""
"""
# list = [
"a=b" = 'x = [\'
list = [ "]", # ],
  { k = [1, 2] },

  3 ]
[table]
z = 1
list.deep = 2`
	for want, at := range map[string]func(*Document) Value{
		`f:5: "a=b": no`:            func(d *Document) Value { return d.Get("a=b") },
		"f:6: list, item 1: no":     func(d *Document) Value { return d.Get("list").Items()[0] },
		"f:9: list, item 3: no":     func(d *Document) Value { return d.Get("list").Items()[2] },
		"f:10: table: no":           func(d *Document) Value { return d.Get("table") },
		"f:12: table.list.deep: no": func(d *Document) Value { return d.Get("table").Get("list").Get("deep") },
		"f: no":                     func(d *Document) Value { return d.Get("absent") },
	} {
		d, err := Parse(source.Text{Name: "f", Content: text})
		require.NoError(t, err)
		assert.Equal(t, []string{"z", "list"}, d.Get("table").Keys())
		at(d).Failf("no")
		d.Get("title").Failf("only the first error is kept")
		assert.EqualError(t, d.Err(), want)
	}
}
