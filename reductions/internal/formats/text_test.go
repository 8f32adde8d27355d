package formats

import (
	"bytes"
	"compress/gzip"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"github.com/oscgen/oscgen/reductions/internal/formats/scan"
	"github.com/oscgen/oscgen/reductions/internal/formats/source"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func gzipped(content string) string {
	var packed bytes.Buffer
	w := gzip.NewWriter(&packed)
	_, _ = w.Write([]byte(content))
	w.Close()
	return packed.String()
}

var encodedTexts = map[string]string{
	"UTF-8":               "a é\nb\n",
	"byte-order mark":     "\ufeffa é\nb\n",
	"CRLF":                "a é\r\nb\r\n",
	"CR":                  "a é\rb\r",
	"DOS end mark":        "a é\r\nb\r\n\x1a",
	"UTF-16LE":            "\xff\xfea\x00 \x00\xe9\x00\r\x00\n\x00b\x00\n\x00",
	"UTF-16BE":            "\xfe\xff\x00a\x00 \x00\xe9\x00\n\x00b\x00\n",
	"UTF-16LE, unmarked":  "a\x00 \x00\xe9\x00\n\x00b\x00\n\x00",
	"UTF-16BE, unmarked":  "\x00a\x00 \x00\xe9\x00\n\x00b\x00\n",
	"UTF-32LE":            "\xff\xfe\x00\x00a\x00\x00\x00 \x00\x00\x00\xe9\x00\x00\x00\n\x00\x00\x00b\x00\x00\x00\n\x00\x00\x00",
	"gzip":                gzipped("\ufeffa é\r\nb\r\n"),
	"gzip in two members": gzipped("a é\n") + gzipped("b\n"),
	"bzip2":               "\x42\x5a\x68\x39\x31\x41\x59\x26\x53\x59\x5f\x6a\x27\x16\x00\x00\x01\xd1\x14\x00\x10\x40\x00\x30\x00\x00\x20\x08\x00\x20\x00\x21\x80\x0c\x02\x5b\x06\xdc\x5d\xc9\x14\xe1\x42\x41\x7d\xa8\x9c\x58",
}

func TestReadDecodes(t *testing.T) {
	for name, content := range encodedTexts {
		text, err := source.Read("f", strings.NewReader(content), 0)
		require.NoError(t, err, name)
		assert.Equal(t, source.Text{Name: "f", Content: "a é\nb\n"}, text, name)
	}
}

func TestReadNotesALegacyEncoding(t *testing.T) {
	text, err := source.Read("f", strings.NewReader("é\n\xe9\x80\n\x81 \x8d"), 0)
	require.NoError(t, err)
	assert.Equal(t, "é\né€\n\u0081 \u008d", text.Content)
	require.Len(t, text.Notes, 1)
	assert.Contains(t, text.Notes[0], "line 2 is not UTF-8")
}

func TestReadRefuses(t *testing.T) {
	long := strings.Repeat("x", 101)
	for content, want := range map[string]string{
		long:                "f: the content is larger than the limit of 100 bytes; raise it with --max-file-size",
		gzipped(long):       "f: the content is larger than the limit of 100 bytes",
		gzipped("abc")[:20]: "f: the compressed data ends too soon; the file is cut off",
		"\xff\xfea\x00b":    "f: the UTF-16 text ends inside a character",
		"text\nmore\x00":    "f:2: this is binary data, not text",
		"\xfd7zXZ\x00\x00":  "f: the compressed data ends too soon",
		"PK\x03\x04":        "f: this is a zip archive or a spreadsheet",
	} {
		_, err := source.Read("f", strings.NewReader(content), 100)
		assert.ErrorContains(t, err, want)
	}
}

func TestReadFile(t *testing.T) {
	path, content := filepath.Join(t.TempDir(), "f"), strings.Repeat("1 2\n", 5000)
	_, err := source.ReadFile(path, 0)
	require.ErrorIs(t, err, fs.ErrNotExist)
	require.NoError(t, os.WriteFile(path, []byte(content), 0o600))
	_, err = source.ReadFile(path, 19999)
	require.EqualError(t, err, path+": the file has 20000 bytes, and the limit is 19999; raise it with --max-file-size")
	for _, stored := range []string{content, gzipped(content)} {
		require.NoError(t, os.WriteFile(path, []byte(stored), 0o600))
		text, err := source.ReadFile(path, 20000)
		require.NoError(t, err)
		assert.Equal(t, content, text.Content)
	}
}

// A header within the limits must not cost memory until the data bears it out.
func TestPromisesAreNotAllocated(t *testing.T) {
	for _, content := range []string{
		"p cnf 2000000 50000000\n1 0\n",
		"p td 2000000 50000000\n1 2\n",
		"2000000 50000000 0\n2\n1\n",
		"DIMENSION: 7000\nEDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT: FULL_MATRIX\nEDGE_WEIGHT_SECTION\n1\n",
	} {
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		_, err := readString("f", content, scan.Options{})
		runtime.ReadMemStats(&after)
		require.ErrorContains(t, err, "cut off")
		assert.Less(t, after.TotalAlloc-before.TotalAlloc, uint64(1<<20), content)
	}
}
