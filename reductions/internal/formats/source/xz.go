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
	unpacked, err := xz.NewReader(r)
	if errors.Is(err, io.EOF) {
		err = io.ErrUnexpectedEOF
	}
	return unpacked, err
}
