// Package encoding has what problems build their models from: variables, one-hot groups, linear rows, conflicts
// and penalties. An [Encoder] collects a Boolean model or a native graph, and lowers it to a Potts graph.
package encoding
