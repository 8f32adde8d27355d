package tests

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// standIn writes a shell script that takes the place of a program.
func standIn(t *testing.T, folder, name, script string) string {
	t.Helper()
	path := filepath.Join(folder, name)
	require.NoError(t, os.WriteFile(path, []byte("#!/bin/sh\n"+script+"\n"), 0o755))
	return path
}

func entriesOf(t *testing.T, folder string) []string {
	t.Helper()
	entries, err := filepath.Glob(filepath.Join(folder, "*"))
	require.NoError(t, err)
	return entries
}

const triangle = "problem = \"clique\"\nedges = [[1, 2], [2, 3], [1, 3], [3, 4]]\n"

func TestAFullDiskUnderAReportLosesNoAnswer(t *testing.T) {
	problem, folder := saved(t, "triangle.toml", triangle), t.TempDir()
	succeed(t, "spice", problem, "--duration", "1", "-o", filepath.Join(folder, "net.cir"))
	execute(t, folder, "ngspice", "-b", "-r", "net.raw", "net.cir")
	for _, command := range [][]string{
		{"solve", problem}, {"decode", problem, "net.raw"}, {"check", problem, "--runs", "1", "--duration", "1"}, {"sweep", problem, "--runs", "4"},
	} {
		t.Run(command[0], func(t *testing.T) {
			csv := map[bool]string{true: "--csv", false: "--phases-csv"}[command[0] == "sweep"]
			answer := oscgen(t, folder, command...).Stdout
			require.NotEmpty(t, answer)
			for full, other := range map[string]string{"--report": csv, csv: "--report"} {
				written := filepath.Join(t.TempDir(), "other")
				r := oscgen(t, folder, append(command, full, "/dev/full", other, written)...)
				assert.Equal(t, answer, r.Stdout)
				assert.Equal(t, 1, r.Status)
				assert.Contains(t, r.Stderr, "cannot write /dev/full: no space left")
				assert.FileExists(t, written)
			}
		})
	}
}

func TestASignalDuringAWriteLeavesTheOldFileAlone(t *testing.T) {
	// Its deck has two million resistors.
	problem := saved(t, "empty.col", "p edge 1400 1\ne 1 2\n")
	for _, signal := range []syscall.Signal{syscall.SIGINT, syscall.SIGTERM, syscall.SIGHUP} {
		deck := saved(t, "net.cir", "old")
		writing := startSweep(t, "spice", problem, "--problem", "clique-cover", "--k", "3", "-o", deck)
		await(t, "a temporary file", func() bool { return len(entriesOf(t, filepath.Dir(deck))) > 1 })
		require.NoError(t, writing.Process.Signal(signal))
		require.Error(t, writing.Wait())
		assert.Equal(t, []string{deck}, entriesOf(t, filepath.Dir(deck)), signal)
		assert.Equal(t, "old", fileText(t, filepath.Dir(deck), "net.cir"))
	}
}

func TestASignalDuringASimulationLeavesNoFolder(t *testing.T) {
	stuck := standIn(t, t.TempDir(), "ngspice", ": > started\nexec sleep 600")
	for _, signal := range []syscall.Signal{syscall.SIGHUP, syscall.SIGTERM} {
		scratch := t.TempDir()
		command := exec.CommandContext(t.Context(), binary, "solve", saved(t, "triangle.toml", triangle), "--engine", "ngspice", "--ngspice", stuck)
		command.Env = append(os.Environ(), "TMPDIR="+scratch)
		require.NoError(t, command.Start())
		await(t, "the simulator", func() bool { return len(entriesOf(t, filepath.Join(scratch, "*"))) > 1 })
		// A shell passes on the hang-up that the terminal has sent too.
		require.NoError(t, command.Process.Signal(signal))
		_ = command.Process.Signal(signal)
		require.Error(t, command.Wait())
		assert.Empty(t, entriesOf(t, scratch), signal)
	}
}

func closedPipe(t *testing.T) *os.File {
	t.Helper()
	reader, writer, err := os.Pipe()
	require.NoError(t, err)
	require.NoError(t, reader.Close())
	t.Cleanup(func() { assert.NoError(t, writer.Close()) })
	return writer
}

func TestAClosedPipeEndsACommandOnlyIfItsDataGoesThere(t *testing.T) {
	// The flag draws a warning.
	args := []string{"solve", saved(t, "path.toml", "problem = \"max-cut\"\nedges = [[1, 2], [2, 3]]\n"), "--penalty", "2"}
	var printed strings.Builder
	command := exec.CommandContext(t.Context(), binary, args...)
	command.Stdout, command.Stderr = &printed, closedPipe(t)
	require.NoError(t, command.Run())
	assert.Contains(t, printed.String(), "max-cut: ")

	printed.Reset()
	command = exec.CommandContext(t.Context(), binary, args[:2]...)
	command.Stdout, command.Stderr = closedPipe(t), &printed
	require.Error(t, command.Run())
	assert.Equal(t, 141, command.ProcessState.ExitCode())
	assert.Empty(t, printed.String())
}

func TestAReportOfVeryManyRunsKeepsASample(t *testing.T) {
	folder := t.TempDir()
	succeed(t, "solve", saved(t, "triangle.toml", triangle), "--runs", "50000", "--duration", "0.01", "--report", filepath.Join(folder, "page.html"))
	assert.Equal(t, 1, strings.Count(fileText(t, folder, "page.html"), "Of the 50000 runs, the charts count one in every 8"))
}

// pendingCluster stands in for Slurm's programs. Once submitted, job 7 waits for a reason until squeue has been asked five times.
func pendingCluster(t *testing.T, reason string) (bin string) {
	bin = t.TempDir()
	standIn(t, bin, "scontrol", "echo MaxArraySize = 10")
	standIn(t, bin, "sbatch", `: > "${0%/*}/looks"; echo 7`)
	standIn(t, bin, "scancel", `echo "$@" > "$0.arguments"`)
	standIn(t, bin, "squeue", `looks="${0%/*}/looks"; [ -f "$looks" ] || exit 0
echo >> "$looks"; [ "$(wc -l < "$looks")" -le 5 ] || exit 0
for last; do :; done; echo "${last#--format=}" | sed 's/%F/7/; s/%T/PENDING/; s/%r/`+reason+`/'`)
	t.Setenv("PATH", bin+":"+os.Getenv("PATH"))
	return bin
}

func TestASweepGivesUpAJobThatCanNeverStart(t *testing.T) {
	bin := pendingCluster(t, "PartitionTimeLimit")
	r := oscgen(t, "", append(ngspiceSweep(t, t.TempDir()), "--on", "slurm")...)
	assert.Equal(t, 1, r.Status)
	assert.Contains(t, r.Stderr, "job 7 can never start as it was submitted: PartitionTimeLimit")
	assert.Equal(t, "7\n", fileText(t, bin, "scancel.arguments"))
}

func TestASweepSaysOnceWhyItsJobWaits(t *testing.T) {
	bin := pendingCluster(t, "ReqNodeNotAvail, Reserved for maintenance")
	r := oscgen(t, "", append(ngspiceSweep(t, t.TempDir()), "--on", "slurm")...)
	assert.Equal(t, 1, strings.Count(r.Stderr, "job 7 is waiting, for the reason ReqNodeNotAvail, Reserved for maintenance"), r.Stderr)
	assert.NoFileExists(t, filepath.Join(bin, "scancel.arguments"))
}

func TestAHangUpLeavesSlurmJobsRunning(t *testing.T) {
	bin := pendingCluster(t, "Priority")
	sweep := startSweep(t, append(ngspiceSweep(t, t.TempDir()), "--on", "slurm")...)
	await(t, "the job", func() bool { return len(entriesOf(t, bin)) > 4 })
	require.NoError(t, sweep.Process.Signal(syscall.SIGHUP))
	require.Error(t, sweep.Wait())
	assert.NoFileExists(t, filepath.Join(bin, "scancel.arguments"))
}

func TestSlurmItselfSaysThatAJobCanNeverStart(t *testing.T) {
	startSlurm(t)
	require.Zero(t, execute(t, "", "scontrol", "update", "PartitionName=analog", "MaxTime=5").Status)
	sweep := startSweep(t, append(ngspiceSweep(t, t.TempDir()), "--on", "slurm", "--partition", "analog", "--job-time", "1h")...)
	await(t, "the job to be cancelled", func() bool { return len(queued(t, "%i", "--states=CANCELLED")) > 0 })
	require.Error(t, sweep.Wait())
	assert.Contains(t, sweep.printed.String(), "can never start as it was submitted: PartitionTimeLimit")
}
