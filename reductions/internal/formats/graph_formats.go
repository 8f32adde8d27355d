package formats

import "github.com/oscgen/oscgen/reductions/internal/formats/source"

// libraryGraphFormats are those that graph libraries write.
var libraryGraphFormats []Format

var libraryGraphAliases = map[string]string{}

// libraryGraphFormat returns the name of the one of them that a text has, or "".
func libraryGraphFormat(source.Text) string { return "" }
