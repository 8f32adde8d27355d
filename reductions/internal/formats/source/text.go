package source

import (
	"bufio"
	"bytes"
	"cmp"
	"compress/bzip2"
	"compress/flate"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"math"
	"os"
	"regexp"
	"strings"
)

// DefaultMaxFileSize is the size in bytes, after decompression, above which a
// file is refused unless the caller sets another limit.
const DefaultMaxFileSize = 1 << 30

// Text is the content of a file, ready to parse.
type Text struct {
	// Name is what messages call the file.
	Name string
	// Content is valid UTF-8 without a byte-order mark; its lines end in "\n".
	Content string
	// Binary says that Content is instead the unchanged bytes of a format that is not text.
	Binary bool
	// Notes tell the user about a guessed character encoding. [Parse] copies
	// them to [Data.Notes].
	Notes []string
}

// ReadFile reads the file at path as [Read] does.
func ReadFile(path string, maxSize int64) (Text, error) {
	file, err := os.Open(path)
	if err != nil {
		return Text{}, readError(path, err)
	}
	defer file.Close()
	return Read(path, file, maxSize)
}

// Read unpacks gzip, bzip2 or xz, decodes UTF-8, UTF-16 or UTF-32, and turns every
// kind of line end into "\n". Other text is taken as Windows-1252, with a note.
// It refuses more than maxSize bytes; 0 means [DefaultMaxFileSize].
func Read(name string, r io.Reader, maxSize int64) (Text, error) {
	maxSize = min(cmp.Or(maxSize, DefaultMaxFileSize), math.MaxInt64-1)
	size := regularFileSize(r)
	if size > maxSize {
		return Text{}, Errorf(name, 0, "the file has %d bytes, and the limit is %d; raise it with --max-file-size", size, maxSize)
	}
	unpacked, err := decompress(bufio.NewReader(r))
	if err != nil {
		return Text{}, readError(name, err)
	}
	content, err := readAtMost(unpacked, size, maxSize)
	if err != nil {
		return Text{}, readError(name, err)
	}
	text := Text{Name: name, Content: content, Binary: isBinaryFormat(content)}
	if text.Binary {
		return text, nil
	}
	if err := text.decode(); err != nil {
		return Text{}, err
	}
	return text, nil
}

// regularFileSize returns the size of the file behind r, or 0 if it has none.
func regularFileSize(r io.Reader) int64 {
	if file, ok := r.(fs.File); ok {
		if info, err := file.Stat(); err == nil && info.Mode().IsRegular() {
			return info.Size()
		}
	}
	return 0
}

// packerError matches the errors of the libraries that unpack, which speak of their own workings.
var packerError = regexp.MustCompile(`^(gzip|bzip2|xz|lzma|writeMatch|newRangeDecoder|newDecoderDict)\b`)

func readError(name string, err error) error {
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		err = pathErr.Err
	}
	if errors.Is(err, io.ErrUnexpectedEOF) {
		err = errors.New("the compressed data ends too soon; the file is cut off")
	}
	if _, corrupt := errors.AsType[flate.CorruptInputError](err); corrupt || packerError.MatchString(err.Error()) {
		err = errors.New("the compressed data is damaged; fetch or pack the file again")
	}
	return &Error{File: name, Err: err}
}

// decompress looks at the first bytes of r and unpacks it if it can.
func decompress(r *bufio.Reader) (io.Reader, error) {
	start, err := r.Peek(10)
	if err != nil && !errors.Is(err, io.EOF) {
		return nil, err
	}
	starts := func(magic string) bool { return bytes.HasPrefix(start, []byte(magic)) }
	switch {
	case starts("\x1f\x8b"):
		return gzip.NewReader(r)
	case starts("BZh") && bytes.HasSuffix(start, []byte("1AY&SY")):
		return bzip2.NewReader(r), nil
	case starts("\xfd7zXZ\x00"):
		return unpackXZ(r)
	case starts("\x28\xb5\x2f\xfd"):
		return nil, errors.New("this is a Zstandard file; unpack it first, as in `zstd -dc FILE | oscgen solve -`")
	case starts("DIMOD"):
		return nil, errors.New("this is dimod's binary format; write the model as JSON with to_serializable, or with dimod.lp.dump")
	case starts("PK\x03\x04"):
		return nil, errors.New("this is a zip archive or a spreadsheet; unpack it, save the sheet as CSV, or save the one array with numpy.save")
	}
	return r, nil
}

// readAtMost reads r to its end. It collects chunks and joins them once, so
// that input over the limit costs no more memory than the limit.
func readAtMost(r io.Reader, expected, maxSize int64) (string, error) {
	const smallestChunk, largestChunk = 4 << 10, 16 << 20
	var chunks []string
	var total int64
	for size := max(expected+1, smallestChunk); ; size = min(2*size, largestChunk) {
		size = min(size, maxSize+1-total)
		var chunk strings.Builder
		chunk.Grow(int(size))
		n, err := io.Copy(&chunk, io.LimitReader(r, size))
		if err != nil {
			return "", err
		}
		if total += n; total > maxSize {
			return "", fmt.Errorf("the content is larger than the limit of %d bytes; raise it with --max-file-size", maxSize)
		}
		chunks = append(chunks, chunk.String())
		if n < size {
			return strings.Join(chunks, ""), nil
		}
	}
}

// CheckNotEmpty refuses a text that has only white space.
func (t Text) CheckNotEmpty() error {
	if strings.TrimSpace(t.Content) == "" {
		return Errorf(t.Name, 0, "the file is empty")
	}
	return nil
}
