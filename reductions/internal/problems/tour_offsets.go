package problems

import "math"

// level subtracts an offset from all arcs out of each city, and one from all arcs into it,
// in multiples of step. Every tour gets shorter by the same shift, and no length
// is left negative. The offsets make the longest arc at each city about equally
// long, so that remote cities do not call for a penalty that freezes the rest.
// Any offsets keep the encoding sound.
func level(lengths [][]float64, step float64) (longest, shift float64) {
	const rounds, cooling = 100, 0.96
	n := len(lengths)
	out, in := make([]float64, n), make([]float64, n)
	eachArc := func(visit func(u, v int)) {
		for u := range n {
			for v := range n {
				if u != v {
					visit(u, v)
				}
			}
		}
	}
	// Sinkhorn's balancing with a falling softness tends to the smallest offsets that cover every arc.
	softness := step
	eachArc(func(u, v int) { softness = max(softness, lengths[u][v]/4) })
	for range rounds {
		rows, columns := make([]float64, n), make([]float64, n)
		eachArc(func(u, v int) {
			share := math.Exp((lengths[u][v] - out[u] - in[v]) / softness)
			rows[u], columns[v] = rows[u]+share, columns[v]+share
		})
		for u := range n {
			out[u], in[u] = out[u]+softness*math.Log(rows[u])/2, in[u]+softness*math.Log(columns[u])/2
		}
		softness *= cooling
	}
	for u := range n {
		out[u], in[u] = step*math.Round(out[u]/step), step*math.Round(in[u]/step)
		shift += out[u] + in[u]
	}
	shortest := math.Inf(1)
	eachArc(func(u, v int) {
		lengths[u][v] -= out[u] + in[v]
		shortest = min(shortest, lengths[u][v])
	})
	eachArc(func(u, v int) {
		lengths[u][v] -= shortest
		longest = max(longest, lengths[u][v])
	})
	return longest, shift + float64(n)*shortest
}
