package sweep

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"
)

// entry is a line of squeue: some tasks of a job array that are in one state.
type entry struct{ job, state, reason string }

// entryFormat is what squeue is asked for. It may print other lines too, such as the cluster's name.
const entryFormat = "--format=%F %T %r"

var entryLine = regexp.MustCompile(`(?m)^(\d+)(?: (\S+) (.*))?$`)

func parseEntries(printed string) (entries []entry) {
	for _, match := range entryLine.FindAllStringSubmatch(printed, -1) {
		entries = append(entries, entry{match[1], match[2], strings.TrimSpace(match[3])})
	}
	return entries
}

func jobsOf(entries []entry) (jobs []string) {
	for _, e := range entries {
		jobs = append(jobs, e.job)
	}
	slices.Sort(jobs)
	return slices.Compact(jobs)
}

// hopelessReason matches the reasons that no amount of waiting ends: the job asks for more than any one job
// may have, or for what cannot be. Slurm gives PartitionConfig and PartitionNodeLimit for nodes that are down, too.
var hopelessReason = regexp.MustCompile(`^(DependencyNeverSatisfied|BadConstraints|PartitionTimeLimit|MaxMemPerLimit|(Account|QOS)NotAllowed|(QOS|Assoc)Max\w*Per(Job|Node)\w*|QOSMin\w+)$`)

// errNeverStarts ends the wait for a job with such a reason.
var errNeverStarts = errors.New("can never start")

// explain says why the jobs wait, if none of them runs. It returns [errNeverStarts] if none ever will.
func (q *queue) explain(entries []entry) error {
	if len(entries) == 0 || slices.ContainsFunc(entries, func(e entry) bool { return e.state != "PENDING" }) {
		return nil
	}
	for _, e := range entries {
		// The last is the sweep's own throttle.
		if !slices.Contains([]string{"", "None", "JobArrayTaskLimit"}, e.reason) {
			q.Notef("Slurm job %s is waiting, for the reason %s", e.job, e.reason)
		}
	}
	if slices.ContainsFunc(entries, func(e entry) bool { return !hopelessReason.MatchString(e.reason) }) {
		return nil
	}
	return fmt.Errorf("the Slurm job %s %w as it was submitted: %s; change --partition, --job-time or --sbatch", entries[0].job, errNeverStarts, entries[0].reason)
}
