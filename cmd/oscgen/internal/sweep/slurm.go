package sweep

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/oscgen/oscgen/cmd/oscgen/internal/atomicfile"
	"github.com/oscgen/oscgen/cmd/oscgen/internal/console"
)

// Slurm says how to run tasks on a cluster whose nodes see the sweep's folder,
// the program and the model files under the same paths.
type Slurm struct {
	// Worker is the command that calls [RunElement]. The file and the index are added to it.
	Worker    []string
	Partition string
	// TimeLimit is that of one task, and Throttle the most that run at once. Zero leaves each to the cluster.
	TimeLimit time.Duration
	Throttle  int
	// ArraySize is the most tasks in one job array; the cluster's own limit holds as well.
	ArraySize int
	// Arguments go to sbatch as they are.
	Arguments []string
	// Notef tells the user about jobs, and Done how many of the tasks have a result.
	Notef func(format string, args ...any)
	Done  func(tasks int)
}

// The script takes all that varies as arguments, so no path is ever read as shell code.
const jobScript = "#!/bin/sh\nexec \"$@\" \"$SLURM_ARRAY_TASK_ID\"\n"

// RunOnSlurm runs tasks as job arrays, one after the other, so that the throttle
// holds across them. It first waits for jobs that a killed sweep left in the
// queue. It cancels its jobs if they can never start, or if ctx ends for another cause than [console.ErrHungUp].
func (s *Sweep) RunOnSlurm(ctx context.Context, tasks []Task, slurm Slurm) error {
	// The name finds this folder's jobs again, even if oscgen died while it submitted them.
	q := &queue{Slurm: slurm, sweep: s, name: "oscgen-" + hash(s.Folder), total: len(tasks), missing: slices.Clone(tasks)}
	err := q.run(ctx)
	if ctx.Err() != nil && !errors.Is(context.Cause(ctx), console.ErrHungUp) || errors.Is(err, errNeverStarts) {
		q.cancel(context.WithoutCancel(ctx))
	}
	return cmp.Or(ctx.Err(), err)
}

type queue struct {
	Slurm
	sweep *Sweep
	name  string
	// cluster is where sbatch sent the last array, if it was given a choice of clusters.
	cluster string
	total   int
	// missing has the tasks that have no file yet.
	missing []Task
}

func (q *queue) run(ctx context.Context) error {
	if strings.Contains(q.sweep.Folder, `\`) {
		return fmt.Errorf("%s has a backslash, so Slurm cannot write logs there; choose another --dir", q.sweep.Folder)
	}
	size, err := q.arrayLimit(ctx)
	if err != nil {
		return err
	}
	folder := filepath.Join(q.sweep.Folder, slurmFolder)
	if err := os.MkdirAll(folder, 0o777); err != nil {
		return err
	}
	if err := atomicfile.WriteBytes(filepath.Join(folder, "job.sh"), []byte(jobScript)); err != nil {
		return err
	}
	if jobs, err := q.jobs(ctx); err != nil {
		return err
	} else if len(jobs) > 0 {
		q.Notef("waiting for Slurm job %s, which an earlier sweep left running", strings.Join(jobs, ", "))
	}
	if err := q.wait(ctx); err != nil {
		return err
	}
	for tasks := range slices.Chunk(slices.Clone(q.missing), size) {
		job, err := q.submit(ctx, folder, tasks)
		if err != nil {
			return err
		}
		q.Notef("submitted Slurm job %s, an array of %d", job, len(tasks))
		if err := q.wait(ctx); err != nil {
			return err
		}
		if err := q.recordLosses(job, tasks); err != nil {
			return err
		}
	}
	return nil
}

var arrayLimits = regexp.MustCompile(`(?:MaxArraySize\s*=\s*|max_array_tasks=)(\d+)`)

func (q *queue) arrayLimit(ctx context.Context) (int, error) {
	config, err := command(ctx, "", "scontrol", "show", "config")
	if err != nil {
		return 0, err
	}
	size := cmp.Or(q.ArraySize, math.MaxInt32)
	for _, match := range arrayLimits.FindAllStringSubmatch(config, -1) {
		if limit, err := strconv.Atoi(match[1]); err == nil {
			size = min(size, limit)
		}
	}
	if size == 0 {
		return 0, errors.New("this cluster does not allow job arrays: its MaxArraySize is 0")
	}
	return size, nil
}

func (q *queue) submit(ctx context.Context, folder string, tasks []Task) (job string, err error) {
	path, err := q.sweep.writeArray(tasks)
	if err != nil {
		return "", err
	}
	elements := fmt.Sprintf("--array=0-%d", len(tasks)-1)
	if q.Throttle > 0 {
		elements += fmt.Sprintf("%%%d", q.Throttle)
	}
	// Slurm reads a % anywhere in the path, even in the working folder's part.
	logs := filepath.Join(strings.ReplaceAll(folder, "%", "%%"), "%A_%a.log")
	// Of two values for an option sbatch takes the later, and the sweep depends on its own.
	args := slices.Concat(q.Arguments, []string{"--parsable", "--job-name=" + q.name, elements, "--ntasks=1", "--output=" + logs, "--error=" + logs})
	if q.Partition != "" {
		args = append(args, "--partition="+q.Partition)
	}
	if q.TimeLimit > 0 {
		args = append(args, fmt.Sprintf("--time=%.0f", math.Ceil(q.TimeLimit.Minutes())))
	}
	// Killing sbatch half-way could leave a job that arrives after the cancellation.
	printed, err := command(context.WithoutCancel(ctx), folder, "sbatch", slices.Concat(args, []string{"job.sh"}, q.Worker, []string{path})...)
	if err != nil {
		return "", err
	}
	match := jobLine.FindStringSubmatch(printed)
	if match == nil {
		return "", fmt.Errorf("sbatch printed %.200q and no job ID; a sweep cannot use --quiet or --test-only", printed)
	}
	q.cluster = match[2]
	return match[1], nil
}

// jobLine finds a job's ID, and its cluster if there is one, among other lines, such as a site's greeting.
var jobLine = regexp.MustCompile(`(?m)^(\d+)(?:;(\S+))?$`)

// onCluster points the arguments of squeue or scancel at the cluster that has the jobs.
func (q *queue) onCluster(args ...string) []string {
	if q.cluster == "" {
		return args
	}
	return append([]string{"--clusters=" + q.cluster}, args...)
}

// entries lists this sweep's tasks that are waiting or running.
func (q *queue) entries(ctx context.Context) ([]entry, error) {
	printed, err := command(ctx, "", "squeue", q.onCluster("--noheader", "--all", "--user="+strconv.Itoa(os.Getuid()), "--name="+q.name, entryFormat)...)
	return parseEntries(printed), err
}

// jobs lists their job arrays.
func (q *queue) jobs(ctx context.Context) ([]string, error) {
	entries, err := q.entries(ctx)
	return jobsOf(entries), err
}

// wait asks less and less often, to spare the controller, and outlasts its restart.
func (q *queue) wait(ctx context.Context) error {
	const firstPause, longestPause, mostFailures = 500 * time.Millisecond, 30 * time.Second, 10
	// A reason may be left over from before the scheduler's last pass.
	const hopelessLooks = 3
	failures, hopeless := 0, 0
	for pause := firstPause; ; pause = min(pause+pause/10, longestPause) {
		entries, err := q.entries(ctx)
		q.missing = slices.DeleteFunc(q.missing, func(task Task) bool { return q.sweep.load(task) != nil })
		q.Done(q.total - len(q.missing))
		if err == nil && len(entries) == 0 {
			return nil
		}
		if never := q.explain(entries); never == nil {
			hopeless = 0
		} else if hopeless++; hopeless == hopelessLooks {
			return never
		}
		if failures++; err == nil {
			failures = 0
		} else if failures == mostFailures {
			return fmt.Errorf("%w; the jobs may still run, and the same command picks them up", err)
		}
		select {
		case <-ctx.Done():
			return ctx.Err()
		case <-time.After(pause):
		}
	}
}

// recordLosses gives each task that ended without a file, as at its time limit, the end of its log as its error.
func (q *queue) recordLosses(job string, tasks []Task) error {
	// Listing the folder makes a network file system drop its stale view of it.
	if _, err := os.ReadDir(filepath.Join(q.sweep.Folder, tasksFolder)); err != nil {
		return err
	}
	for i, task := range tasks {
		if q.sweep.load(task) != nil {
			continue
		}
		const mostBytes = 400
		log, err := os.ReadFile(filepath.Join(q.sweep.Folder, slurmFolder, fmt.Sprintf("%s_%d.log", job, i)))
		if err != nil {
			log = []byte("it has no log, so it was cancelled before it started, or its node cannot see the sweep's folder")
		}
		cause := fmt.Sprintf("Slurm job %s_%d left no result: %s", job, i, bytes.TrimSpace(log[max(len(log)-mostBytes, 0):]))
		if err := q.sweep.save(task, outcome{Error: cause}); err != nil {
			return err
		}
	}
	return nil
}

func (q *queue) cancel(ctx context.Context) {
	jobs, err := q.jobs(ctx)
	if err == nil && len(jobs) > 0 {
		if _, err = command(ctx, "", "scancel", q.onCluster(jobs...)...); err == nil {
			q.Notef("cancelled Slurm job %s", strings.Join(jobs, ", "))
		}
	}
	if err != nil {
		q.Notef("the jobs may still run; stop them with `scancel %s` (%v)", strings.Join(q.onCluster("--name="+q.name), " "), err)
	}
}

// harmfulSetting matches the user's standing options that would break a sweep.
// Filters hide jobs or keep finished ones, SBATCH_WAIT holds sbatch until the
// array ends, and SBATCH_EXPORT takes away the PATH on which tasks find ngspice.
var harmfulSetting = regexp.MustCompile(`^(SQUEUE_|SCANCEL_|SBATCH_(WAIT|EXPORT)=)`)

// command runs one of Slurm's programs in a folder, and returns what it prints.
func command(ctx context.Context, folder, program string, args ...string) (string, error) {
	cmd := exec.CommandContext(ctx, program, args...)
	cmd.Dir, cmd.Env = folder, slices.DeleteFunc(os.Environ(), harmfulSetting.MatchString)
	printed, err := cmd.Output()
	if exit, ran := errors.AsType[*exec.ExitError](err); ran {
		return "", fmt.Errorf("%s failed (%w): %s", program, err, bytes.TrimSpace(exit.Stderr))
	} else if errors.Is(err, exec.ErrNotFound) {
		return "", fmt.Errorf("%s is not on the PATH; run this on a machine that can submit Slurm jobs", program)
	}
	return string(printed), err
}
