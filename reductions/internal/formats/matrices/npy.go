package matrices

import (
	"encoding/binary"
	"math"
	"regexp"
	"strconv"
	"strings"

	"codeberg.org/sbinet/npyio/npy"

	"github.com/oscgen/oscgen/reductions/internal/formats/scan"
	"github.com/oscgen/oscgen/reductions/internal/formats/source"
)

// npyHeader is the dictionary that numpy.save writes for an array of plain numbers. The library trusts
// its input, so it sees only files that match.
var npyHeader = regexp.MustCompile(`^\{'descr': '[<>|]([a-zA-Z])(\d*)', 'fortran_order': (?:True|False), 'shape': \(((?:\d{1,15},? ?)*)\), \} *\n$`)

var npyReaders = map[string]func(*npy.Reader) ([]float64, error){
	"f4": readNumbers[float32], "f8": readNumbers[float64], "b1": readTruths,
	"i1": readNumbers[int8], "i2": readNumbers[int16], "i4": readNumbers[int32], "i8": readNumbers[int64],
	"u1": readNumbers[uint8], "u2": readNumbers[uint16], "u4": readNumbers[uint32], "u8": readNumbers[uint64],
}

func readNumbers[T float32 | float64 | int8 | int16 | int32 | int64 | uint8 | uint16 | uint32 | uint64](r *npy.Reader) ([]float64, error) {
	var stored []T
	err := r.Read(&stored)
	values := make([]float64, len(stored))
	for i, x := range stored {
		values[i] = float64(x)
	}
	return values, err
}

func readTruths(r *npy.Reader) ([]float64, error) {
	var stored []bool
	err := r.Read(&stored)
	values := make([]float64, len(stored))
	for i, x := range stored {
		if x {
			values[i] = 1
		}
	}
	return values, err
}

// splitNPY returns the header of a file of version 1 or 2, and the number of bytes after it.
func splitNPY(file string) (header string, payload int, ok bool) {
	rest, found := strings.CutPrefix(file, source.NumPyMagic)
	if !found || len(rest) < 6 || rest[0] != 1 && rest[0] != 2 {
		return "", 0, false
	}
	length, start := uint64(binary.LittleEndian.Uint16([]byte(rest[2:4]))), 4
	if rest[0] == 2 {
		length, start = uint64(binary.LittleEndian.Uint32([]byte(rest[2:6]))), 6
	}
	if rest = rest[start:]; length > uint64(len(rest)) {
		return "", 0, false
	}
	return rest[:length], len(rest) - int(length), true
}

// ParseNPY reads a square array that numpy.save wrote.
func ParseNPY(p *scan.Parser) {
	file := p.Unread
	header, payload, ok := splitNPY(file)
	match := npyHeader.FindStringSubmatch(header)
	if !ok {
		p.Fail("this is not a whole .npy file of version 1 or 2; it may be cut off")
		return
	}
	if match == nil || npyReaders[match[1]+match[2]] == nil {
		p.Fail("the array is not of booleans, integers, float32 or float64; save it with astype(float)")
		return
	}
	shape := strings.Fields(strings.ReplaceAll(match[3], ",", " "))
	if len(shape) != 2 || shape[0] != shape[1] || shape[0] == "0" {
		p.Fail("the array has the shape (%s), and oscgen needs a square matrix; save a list of entries with numpy.savetxt", source.Clip(match[3]))
		return
	}
	n, _ := strconv.ParseFloat(shape[0], 64)
	if needed := n * n * float64(match[2][0]-'0'); needed != float64(payload) {
		p.Fail("the header promises %.0f bytes of numbers, but the file has %d; it may be cut off, or hold several arrays", needed, payload)
		return
	}
	d := newDense(p, n)
	if p.Err != nil {
		return
	}
	var values []float64
	r, err := npy.NewReader(strings.NewReader(file))
	if err == nil {
		values, err = npyReaders[match[1]+match[2]](r)
	}
	if err != nil || len(values) != d.Vertices*d.Vertices {
		p.Fail("the array is damaged; save it again with numpy.save")
		return
	}
	p.Line = 1 // the one line that the file has
	for at, value := range values {
		row, column := at/d.Vertices, at%d.Vertices
		if r.Header.Descr.Fortran {
			value = values[column*d.Vertices+row]
		}
		if math.Abs(value) >= source.MaxExact && !math.IsInf(value, 0) {
			p.FailAt(0, "the entry in row %d and column %d is too large to stay exact; scale the numbers to below 2^53 (9.0e15)", row, column)
		}
		d.set(row, column, value)
	}
	d.finish(nil)
}
