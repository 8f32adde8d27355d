// Package reading gives a problem its input: the keys of a problem file, the data of a standard file, and the flags.
package reading
