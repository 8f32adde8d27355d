package graphs

import "hash/crc32"

// tally counts different names without storing them, so that a graph with too many
// vertices is refused before it is built. Names that share a hash count once, so
// the count is never too high.
type tally struct {
	seen  []byte
	count int
}

// newTally has a bit for each hash, in no more memory than the text takes.
func newTally(text string) *tally { return &tally{seen: make([]byte, min(len(text)+1, 16<<20))} }

// add returns the count so far.
func (t *tally) add(name string) int {
	hash := crc32.ChecksumIEEE([]byte(name))
	if at, bit := int(hash>>3)%len(t.seen), byte(1)<<(hash&7); t.seen[at]&bit == 0 {
		t.seen[at] |= bit
		t.count++
	}
	return t.count
}
