package source

import (
	"bufio"
	"bytes"
	"errors"
	"io"

	"github.com/ulikunitz/xz"
)

// unpackXZ first looks at the dictionary size, which the library allocates unchecked.
func unpackXZ(r *bufio.Reader) (io.Reader, error) {
	const (
		streamHeader = 12
		lzma2        = "\x21\x01" // the filter's ID, and the length of its one property
		largestCode  = 32         // 256 MiB; xz -9 uses 64
	)
	head, _ := r.Peek(streamHeader + 32)
	if _, code, found := bytes.Cut(head[min(len(head), streamHeader+2):], []byte(lzma2)); found && len(code) > 0 && code[0] > largestCode {
		return nil, errors.New("the xz header asks for a dictionary of over 256 MiB; unpack the file first, as in `xz -dc FILE | oscgen solve -`")
	}
	return xz.NewReader(&xzFooter{Reader: r})
}

// xzFooter turns an end of file into an error unless it follows a stream's footer.
// The library takes a file that is cut off between two blocks for a whole one.
type xzFooter struct {
	io.Reader
	// last has the latest two bytes, leaving out the zeros that may pad a stream.
	last [2]byte
}

func (f *xzFooter) Read(p []byte) (int, error) {
	n, err := f.Reader.Read(p)
	read := bytes.TrimRight(p[:n], "\x00")
	for _, c := range read[max(len(read)-2, 0):] {
		f.last = [2]byte{f.last[1], c}
	}
	if errors.Is(err, io.EOF) && string(f.last[:]) != "YZ" {
		err = io.ErrUnexpectedEOF
	}
	return n, err
}
