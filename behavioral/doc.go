// Package behavioral simulates the phase equation of package ir, and so predicts
// what the emitted circuit does at a tiny share of the cost of a circuit simulator.
//
// [Run] is the reference: one run, in plain float64, with the hardware's
// imperfections on request. [Search] is the tuned path: many runs side by side
// on all cores, judged by the caller. Both start from [ir.Graph.StartingPhases],
// and neither touches a state except through the network's own dynamics.
// A network with clause cells has one integrator, which steps in cycles, for both.
package behavioral
