// Package answers has what validators count with, and how an answer is put into words.
// Nothing here knows of encodings.
package answers
