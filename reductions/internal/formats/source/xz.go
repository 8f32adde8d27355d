package source

import (
	"io"

	"github.com/ulikunitz/xz"
)

func unpackXZ(r io.Reader) (io.Reader, error) { return xz.NewReader(r) }
