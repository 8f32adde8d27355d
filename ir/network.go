package ir

import (
	"bufio"
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io"
)

// Network is a graph with the schedule to run it on: all that a back end needs.
type Network struct {
	// Title is the user's text and may hold anything.
	Title    string
	Graph    *Graph
	Schedule Schedule
}

// Check reports the first invariant that the graph or the schedule breaks.
func (n *Network) Check() error {
	if n.Graph == nil {
		return errors.New("the network has no graph")
	}
	if err := n.Graph.Check(); err != nil {
		return err
	}
	if err := cmp.Or(n.Schedule.Check(), n.checkSwitching()); err != nil {
		return cmp.Or(n.Graph.CheckSmallWeights(), err) // which would be the cause
	}
	return nil
}

const (
	formatName = "oscgen-ir"
	// Version 2 added the amplifiers, version 3 the clause cells, and version 4 the rows.
	passiveVersion, amplifiedVersion, switchedVersion, formatVersion = 1, 2, 3, 4
)

// version returns the oldest that can hold the network, so that older releases read what they can.
func (n *Network) version() (version int, needed string) {
	switch g := n.Graph; {
	case g != nil && len(g.Rows) > 0:
		return formatVersion, `a graph with "row_cells"`
	case g != nil && (len(g.Cells) > 0 || g.Model != nil && len(g.Model.Soft) > 0):
		return switchedVersion, `a graph with "clause_cells" or "soft" clauses`
	case n.Schedule.Limit != 0:
		return amplifiedVersion, `a schedule with a "limit"`
	}
	return passiveVersion, ""
}

type header struct {
	Format  string `json:"format"`
	Version int    `json:"version"`
}

type document struct {
	header
	Title    string   `json:"title"`
	Schedule Schedule `json:"schedule"`
	Graph    *Graph   `json:"graph"`
}

// WriteJSON writes the network in the versioned form that [ParseJSON] reads.
func (n *Network) WriteJSON(w io.Writer) error {
	version, _ := n.version()
	graph, lists := n.Graph.withoutLongLists()
	text, err := compactJSON(document{header{formatName, version}, n.Title, n.Schedule, graph})
	if err != nil {
		return err
	}
	out := bufio.NewWriter(w)
	for _, list := range lists {
		if text, err = list.write(out, text); err != nil {
			return err
		}
	}
	writeRecordLines(out, text)
	return out.Flush()
}

// writeRecordLines gives each object in an array a line of its own, so that the
// file can be read and compared without growing tenfold.
func writeRecordLines(out *bufio.Writer, compact []byte) {
	start, inString := 0, false
	for i := 1; i < len(compact); i++ {
		switch c, previous := compact[i], compact[i-1]; {
		case inString && c == '\\':
			i++
		case c == '"':
			inString = !inString
		case inString:
		case c == '{' && (previous == '[' || previous == ','), c == ']' && previous == '}':
			// A bufio.Writer keeps its first error for Flush.
			_, _ = out.Write(compact[start:i])
			_ = out.WriteByte('\n')
			start = i
		}
	}
	_, _ = out.Write(compact[start:])
}

// ParseJSON reads and checks a network written by [Network.WriteJSON].
func ParseJSON(data []byte) (*Network, error) {
	var head header
	if err := json.Unmarshal(data, &head); err != nil {
		return nil, withLine(data, err)
	}
	if head.Format != formatName {
		return nil, fmt.Errorf(`this JSON is not oscgen's IR: it lacks "format": %q`, formatName)
	}
	if head.Version < passiveVersion || head.Version > formatVersion {
		return nil, fmt.Errorf("the IR has version %d, and this oscgen reads versions %d to %d", head.Version, passiveVersion, formatVersion)
	}
	var doc document
	decoder := json.NewDecoder(bytes.NewReader(data))
	decoder.DisallowUnknownFields()
	if err := decoder.Decode(&doc); err != nil {
		return nil, withLine(data, err)
	}
	network := &Network{doc.Title, doc.Graph, doc.Schedule}
	if version, needed := network.version(); head.Version < version {
		return nil, fmt.Errorf(`%s needs "version": %d`, needed, version)
	}
	if err := network.Check(); err != nil {
		return nil, err
	}
	return network, nil
}
