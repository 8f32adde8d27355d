// Package memory finds out how much more memory the process can take.
package memory

import (
	"fmt"
	"io/fs"
	"math"
	"path"
	"regexp"
	"strconv"
	"strings"
)

// Room is the memory that is left, and what limits it.
type Room struct {
	// Bytes is infinite if the system does not say.
	Bytes float64
	Limit string
}

// Left returns the least room under the process's resource limits, in its control
// groups and on the machine. It reads Linux's /proc and /sys, below root.
func Left(root fs.FS) Room {
	s, least := system{root}, Room{Bytes: math.Inf(1)}
	offer := func(bytes float64, limit string) {
		// What could not be read is NaN, which is never less.
		if bytes < least.Bytes {
			least = Room{max(bytes, 0), limit}
		}
	}
	const kB = 1024
	// Go maps its heap in pieces of 64 MiB, a large block may need new pieces although
	// old ones have room, and the C library maps as much for a new thread.
	const mapping = 3 * 64 << 20
	offer(s.number("proc/self/limits", "Max address space")-kB*s.number("proc/self/status", "VmSize:")-mapping, "under ulimit -v")
	offer(s.number("proc/self/limits", "Max data size")-kB*s.number("proc/self/status", "VmData:"), "under ulimit -d")
	swap := kB * s.orZero("proc/meminfo", "SwapFree:")
	offer(kB*s.number("proc/meminfo", "MemAvailable:")+swap, "on this machine")
	for line := range strings.Lines(s.text("proc/self/cgroup")) {
		parts := strings.SplitN(strings.TrimSpace(line), ":", 3)
		if len(parts) < 3 || !path.IsAbs(parts[2]) {
			continue
		}
		// The limits of the groups above hold too. In a container, only the topmost is in view.
		for group := path.Clean(parts[2]); ; group = path.Dir(group) {
			offer(s.inGroup(parts[1], group, swap), "in this control group")
			if group == "/" {
				break
			}
		}
	}
	return least
}

type system struct{ root fs.FS }

// inGroup counts cached files as room, since the kernel drops them first, and the swap space that the group may use.
func (s system) inGroup(controllers, group string, swap float64) float64 {
	left := func(folder, limit, used string) float64 {
		return s.number(path.Join(folder, limit), "") - s.number(path.Join(folder, used), "")
	}
	cached := func(folder, prefix string) float64 {
		stat := path.Join(folder, "memory.stat")
		return s.orZero(stat, prefix+"active_file") + s.orZero(stat, prefix+"inactive_file")
	}
	switch controllers {
	case "": // version 2
		folder := path.Join("sys/fs/cgroup", group)
		if own := left(folder, "memory.swap.max", "memory.swap.current"); own < swap {
			swap = own
		}
		return left(folder, "memory.max", "memory.current") + swap + cached(folder, "")
	case "memory":
		folder := path.Join("sys/fs/cgroup/memory", group)
		room := left(folder, "memory.limit_in_bytes", "memory.usage_in_bytes") + swap
		if withSwap := left(folder, "memory.memsw.limit_in_bytes", "memory.memsw.usage_in_bytes"); withSwap < room {
			room = withSwap
		}
		return room + cached(folder, "total_")
	}
	return math.NaN()
}

func (s system) text(file string) string {
	data, _ := fs.ReadFile(s.root, file)
	return string(data)
}

// number returns the one after a key at the start of a line. It is NaN if there is none, as for "unlimited".
func (s system) number(file, key string) float64 {
	match := regexp.MustCompile(`(?m)^` + regexp.QuoteMeta(key) + `[ \t]*(\d+)`).FindStringSubmatch(s.text(file))
	if match == nil {
		return math.NaN()
	}
	value, _ := strconv.ParseFloat(match[1], 64)
	return value
}

func (s system) orZero(file, key string) float64 {
	if value := s.number(file, key); !math.IsNaN(value) {
		return value
	}
	return 0
}

// Text writes a number of bytes for people.
func Text(bytes float64) string {
	if bytes < 1e9 {
		return fmt.Sprintf("%.0f MB", bytes/1e6)
	}
	return fmt.Sprintf("%.1f GB", bytes/1e9)
}
