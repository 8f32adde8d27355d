package engine

import (
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/oscgen/oscgen/cmd/oscgen/internal/console"
)

// plainSetting matches the lines of a .spiceinit that run nothing and name no file.
var plainSetting = regexp.MustCompile(`^(?i)\s*(\*([^#].*)?|(set|unset|options?|optran)[\w\s=.+-]*)?$`)

// WarnOfSpiceinit names a start-up file, in one of the folders, that would run a command when the user runs
// a deck beside it. ngspice reads one before the deck, so no deck can prevent that.
func WarnOfSpiceinit(c *console.Console, folders ...string) {
	for _, folder := range slices.Compact(folders) {
		for _, name := range []string{".spiceinit", "spice.rc"} {
			path := filepath.Join(folder, name)
			if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() {
				continue
			}
			data, _ := os.ReadFile(path)
			for i, line := range strings.Split(strings.ReplaceAll(string(data), "\r", ""), "\n") {
				if !plainSetting.MatchString(line) || strings.Contains(strings.ToLower(line), "rawfile") {
					c.Notef("warning: %s:%d: %.80q is more than a plain setting, and ngspice runs it before any deck in that folder; unless you trust the file, run ngspice with -n", path, i+1, line)
					break
				}
			}
		}
	}
}
