package memory

import (
	"math"
	"testing"
	"testing/fstest"

	"github.com/stretchr/testify/assert"
)

func TestTheTightestLimitCounts(t *testing.T) {
	const machine = "MemTotal: 9000000 kB\nMemAvailable:    8000000 kB\nSwapFree: 0 kB\n"
	for name, c := range map[string]struct {
		files map[string]string
		want  Room
	}{
		"another system": {nil, Room{Bytes: math.Inf(1)}},
		"no limits": {map[string]string{
			"proc/meminfo": machine, "proc/self/limits": "Max address space  unlimited  unlimited  bytes\n", "proc/self/status": "VmSize:\t1000 kB\n",
			"proc/self/cgroup": "0::/\n", "sys/fs/cgroup/memory.max": "max\n", "sys/fs/cgroup/memory.current": "5\n",
		}, Room{8192e6, "on this machine"}},
		"address space": {map[string]string{
			"proc/meminfo": machine, "proc/self/limits": "Max address space  2147483648  unlimited  bytes\n", "proc/self/status": "VmSize:\t1048576 kB\n",
		}, Room{832 << 20, "under ulimit -v"}},
		"a version 2 group above the process's, without swap": {map[string]string{
			"proc/meminfo": "MemAvailable: 8000000 kB\nSwapFree: 8000000 kB\n", "proc/self/cgroup": "0::/job/step\n",
			"sys/fs/cgroup/job/step/memory.max": "max\n", "sys/fs/cgroup/job/memory.max": "2000\n", "sys/fs/cgroup/job/memory.current": "900\n",
			"sys/fs/cgroup/job/memory.swap.max": "0\n", "sys/fs/cgroup/job/memory.swap.current": "0\n",
			"sys/fs/cgroup/job/memory.stat": "anon 600\ninactive_file 200\nactive_file 100\n",
		}, Room{1400, "in this control group"}},
		"a container's version 1 group": {map[string]string{
			"proc/meminfo": machine, "proc/self/cgroup": "5:cpu:/\n4:memory:/docker/abc\n",
			"sys/fs/cgroup/memory/memory.limit_in_bytes": "2000\n", "sys/fs/cgroup/memory/memory.usage_in_bytes": "900\n",
			"sys/fs/cgroup/memory/memory.stat": "inactive_file 1\ntotal_inactive_file 200\n",
		}, Room{1300, "in this control group"}},
	} {
		root := fstest.MapFS{}
		for path, text := range c.files {
			root[path] = &fstest.MapFile{Data: []byte(text)}
		}
		assert.Equal(t, c.want, Left(root), name)
	}
}
