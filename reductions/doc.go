// Package reductions turns problems into oscillator networks, and the states of
// those networks back into answers.
//
// [Load] reads a problem file or a standard format into an [Instance].
// [Instance.Encode] gives the network, and [Encoded.Decode] reads an answer from
// its states. Each answer is validated against the instance by code that shares
// nothing with the encoding. No code here searches for an answer.
package reductions
