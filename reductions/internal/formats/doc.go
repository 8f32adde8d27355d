// Package formats reads the standard files in which problems are exchanged.
//
// This folder has the table of formats, and tells a file's format from its content. Three folders are
// machinery: source turns bytes into text, scan walks that text, and content has the data that comes out.
// Each of the others has the readers of one kind of data.
//
// A reader reports what a file says and leaves its meaning to the problem. It checks every count against
// the header and every size against the limits before it allocates. Whatever it does not use, it names in a note.
package formats
