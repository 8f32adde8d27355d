package ir

import (
	"bufio"
	"bytes"
	"encoding/json"
	"slices"
)

// longList is an array of objects that is written a piece at a time, so that its text is never in memory.
type longList struct {
	key   string
	first any
	rest  func(yield func(piece any) bool)
}

// cutShort leaves a list its first element only, and adds the whole to lists.
func cutShort[T any](lists []longList, key string, list *[]T) []longList {
	const pieceLength = 4096
	whole := *list
	if len(whole) <= pieceLength {
		return lists
	}
	*list = whole[:1]
	return append(lists, longList{key, whole[0], func(yield func(any) bool) {
		for piece := range slices.Chunk(whole[1:], pieceLength) {
			if !yield(piece) {
				return
			}
		}
	}})
}

// withoutLongLists returns a copy of the graph that lacks them, and the lists in the order of their keys.
func (g *Graph) withoutLongLists() (*Graph, []longList) {
	if g == nil {
		return nil, nil
	}
	short := *g
	lists := cutShort(cutShort(cutShort(nil, "nodes", &short.Nodes), "links", &short.Links), "clause_cells", &short.Cells)
	if g.Model != nil {
		short.Model = new(*g.Model)
		lists = cutShort(cutShort(lists, "products", &short.Model.Products), "clauses", &short.Model.Clauses)
	}
	return &short, lists
}

// compactJSON ends in a newline.
func compactJSON(value any) ([]byte, error) {
	var text bytes.Buffer
	encoder := json.NewEncoder(&text)
	encoder.SetEscapeHTML(false)
	err := encoder.Encode(value)
	return text.Bytes(), err
}

// write writes the text up to the end of the list, which it makes whole, and returns the text that is left.
func (l longList) write(out *bufio.Writer, text []byte) ([]byte, error) {
	first, err := compactJSON(l.first)
	if err != nil {
		return nil, err
	}
	// No string can hold this, since its quotes would be escaped.
	opening := []byte(`"` + l.key + `":[`)
	end := bytes.Index(text, opening) + len(opening) + len(first) - len("\n")
	writeRecordLines(out, text[:end])
	for piece := range l.rest {
		array, err := compactJSON(piece)
		if err != nil {
			return nil, err
		}
		array[0] = ','
		writeRecordLines(out, array[:len(array)-len("]\n")])
	}
	return text[end:], out.WriteByte('\n')
}
