// Package veriloga writes a circuit as Verilog-A, with test benches for VACASK,
// ngspice and Spectre. Package emit/simulator runs them in VACASK.
//
// There are two forms. The one with the carrier models the transistor cell, pin
// for pin: a ring is a phase that the currents into its pins advance or delay. The
// phase-only form drops the waveforms, and takes far longer time steps.
//
// Both keep to what OpenVAF and ADMS accept: no events, arrays, module instances,
// idt or random functions. Every state is a node voltage, and the operating
// point sets its starting value, so no bench needs initial conditions.
package veriloga
