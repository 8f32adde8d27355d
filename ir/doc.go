// Package ir holds what every stage of oscgen agrees on: the Boolean [Model]
// that a problem reduces to, the Potts [Graph] that the model lowers to, the
// [Schedule] of a run, and the JSON form of the two together, a [Network].
//
// Each free node of a graph is an oscillator with phase θ. With z = exp(iθ), and
// ẑ what the node shows its neighbours (z itself, or the nearest state when the
// outputs are retimed), every back end realises
//
//	dθᵢ = [ Im((bᵢ − Σⱼ Wᵢⱼ ẑⱼ) · conj zᵢ) − Kᵢ(t) sin qθᵢ ] dt + σᵢ(t) dBᵢ
//
// for bias b, link weights W, pump K and noise σ. A positive weight repels.
// Weights, biases and the pump are in radians per unit of model time.
// In a circuit with amplifiers, the field in brackets is also limited; see [Schedule.Limit].
// A [ClauseCell] adds to that field, by the states that latches sample once a cycle.
//
// The encodings come from Cai, Li, Wang, Achour and Lee, "Oscillator
// Formulations of Many NP Problems", called "the paper" throughout.
package ir
