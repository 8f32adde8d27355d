package cards

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
)

// Inline puts the statements of the files that .include and .lib name in the place of those cards.
func Inline(all []Card) ([]Card, error) {
	return files{}.inline(all, "", 0)
}

// files has those that were read. A kit names its own file once for each section.
type files map[string][]Card

func (f files) inline(all []Card, folder string, depth int) (flat []Card, err error) {
	const deepest = 32
	for _, card := range all {
		keyword := card.Keyword()
		if names := strings.HasPrefix(keyword, ".inc") && len(card) == 2 || keyword == ".lib" && len(card) == 3; !names {
			flat = append(flat, card)
			continue
		}
		path := strings.Trim(card[1], `"'`)
		if !filepath.IsAbs(path) {
			path = folder + path // not cleaned: .. after a symbolic link must lead to the file that was checked
		}
		if depth > deepest {
			return nil, fmt.Errorf("%s includes itself", path)
		}
		inner, err := f.read(path, card[2:])
		if err == nil {
			parent, _ := filepath.Split(path)
			inner, err = f.inline(inner, parent, depth+1)
		}
		if err != nil {
			return nil, err
		}
		flat = append(flat, inner...)
	}
	return flat, nil
}

// read returns a whole file, or the section of it that is named.
func (f files) read(path string, section []string) ([]Card, error) {
	if f[path] == nil {
		text, err := os.ReadFile(path)
		if err != nil {
			return nil, err
		}
		f[path] = Read(string(text))
	}
	if len(section) == 0 {
		return f[path], nil
	}
	start := -1
	for i, card := range f[path] {
		switch {
		case card.Keyword() == ".lib" && len(card) == 2 && strings.EqualFold(card[1], section[0]):
			start = i + 1
		case card.Keyword() == ".endl" && start >= 0:
			return f[path][start:i], nil
		}
	}
	return nil, fmt.Errorf("%s has no section %s", path, section[0])
}
