package screen

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"strings"
)

// reference is an .include or a .lib line.
type reference struct {
	text, name, section string
	library             bool
	// opens is set for a .lib with one word. That opens a section, or in some compatibility modes includes a file.
	opens bool
	line  int
	// within is the section that the line stands in.
	within string
}

const fileName = `("[^"]+"|'[^']+'|[^\s"';]+)`

var (
	includeLine = regexp.MustCompile(`^\.\w+\s+` + fileName + `()(\s*;.*|\s+(\$|//|\*).*)?$`)
	libraryLine = regexp.MustCompile(`^\.\w+\s+` + fileName + `(?:\s+["']?([\w.+-]+)["']?)?(\s*;.*|\s+(\$|//).*)?$`)
)

func parseReference(library bool, line string) (reference, error) {
	form := includeLine
	if library {
		form = libraryLine
	}
	match := form.FindStringSubmatch(line)
	if match == nil {
		return reference{}, errors.New("it must name one file, and after .lib one section")
	}
	name := match[1]
	if name[0] == '"' || name[0] == '\'' {
		name = name[1 : len(name)-1]
	}
	switch {
	case strings.ContainsAny(name, "$;`\"'") || strings.Contains(name, "//") || name[0] == '~' && !strings.HasPrefix(name, "~/"):
		return reference{}, errors.New("the file cannot be checked, since ngspice would not take its name literally")
	case library && strings.ContainsAny(name, " \t"):
		return reference{}, errors.New("ngspice cannot read a .lib file whose name has a space in it")
	}
	return reference{text: line, name: name, section: strings.ToLower(match[2]), library: library}, nil
}

// candidates lists each path at which a simulator may look for the file, given the folders that it tries.
// Paths are not cleaned, since .. after a symbolic link is not the folder that holds the link.
func (r reference) candidates(folders []string) (paths []string) {
	if filepath.IsAbs(r.name) {
		return []string{r.name}
	}
	if rest, inHome := strings.CutPrefix(r.name, "~/"); inHome {
		if home, err := os.UserHomeDir(); err == nil {
			paths = append(paths, home+"/"+rest)
		}
	}
	for _, folder := range folders {
		paths = append(paths, folder+"/"+r.name)
	}
	return paths
}

var errPerProcess = errors.New("its path means something else to each program")

// resolve follows the symbolic links in an absolute path. Unlike [filepath.EvalSymlinks], it
// refuses to pass through /proc, where ngspice would find another file than oscgen does.
func resolve(path string) (string, error) {
	const mostLinks = 40
	resolved, rest := splitRoot(path)
	for links := 0; rest != ""; {
		var part string
		part, rest, _ = strings.Cut(rest, "/")
		next := filepath.Join(resolved, part)
		if next == "/proc" || next == "/dev/fd" {
			return "", errPerProcess
		}
		info, err := os.Lstat(next)
		if err != nil {
			return "", err
		}
		if info.Mode()&fs.ModeSymlink == 0 {
			resolved = next
			continue
		}
		if links++; links > mostLinks {
			return "", errors.New("its symbolic links form a loop")
		}
		target, err := os.Readlink(next)
		if err != nil {
			return "", err
		}
		if filepath.IsAbs(target) {
			resolved, target = splitRoot(target)
		}
		rest = filepath.ToSlash(target) + "/" + rest
	}
	return resolved, nil
}

func splitRoot(path string) (root, rest string) {
	volume := filepath.VolumeName(path)
	return volume + string(filepath.Separator), filepath.ToSlash(path[len(volume):])
}
