// Package tests runs the oscgen program as its users do, against real simulators.
package tests

import (
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
)

// binary is the program under test, and root the top of the repository.
var binary, root string

func TestMain(m *testing.M) { os.Exit(buildAndRun(m)) }

func buildAndRun(m *testing.M) int {
	folder, err := os.MkdirTemp("", "oscgen-tests-")
	if err == nil {
		defer os.RemoveAll(folder)
		root, err = filepath.Abs("..")
	}
	var output []byte
	if binary = filepath.Join(folder, "oscgen"); err == nil {
		args := append([]string{"build", "-o", binary}, strings.Fields(os.Getenv("OSCGEN_BUILD_FLAGS"))...)
		output, err = exec.Command("go", append(args, "../cmd/oscgen")...).CombinedOutput()
	}
	if err != nil {
		fmt.Fprintln(os.Stderr, "cannot build oscgen:", err, string(output))
		return 1
	}
	return m.Run()
}

type result struct {
	Stdout, Stderr string
	Status         int
}

// execute runs a program in a folder; "" is the working folder.
func execute(t testing.TB, dir, program string, args ...string) result {
	t.Helper()
	var stdout, stderr strings.Builder
	command := exec.CommandContext(t.Context(), program, args...)
	command.Dir, command.Stdout, command.Stderr = dir, &stdout, &stderr
	err := command.Run()
	if _, ran := errors.AsType[*exec.ExitError](err); !ran {
		require.NoError(t, err)
	}
	return result{stdout.String(), stderr.String(), command.ProcessState.ExitCode()}
}

func oscgen(t testing.TB, dir string, args ...string) result {
	t.Helper()
	return execute(t, dir, binary, args...)
}

// succeed returns what a command prints, and fails unless it exits with 0.
func succeed(t testing.TB, args ...string) string {
	t.Helper()
	r := oscgen(t, "", args...)
	require.Zero(t, r.Status, "oscgen %v\n%s%s", args, r.Stdout, r.Stderr)
	return r.Stdout
}

// oscgenJSON adds --json to a command that may or may not find an answer, and returns its exit status.
func oscgenJSON(t testing.TB, value any, args ...string) int {
	t.Helper()
	r := oscgen(t, "", append(args, "--json")...)
	require.Contains(t, []int{0, 3}, r.Status, "oscgen %v\n%s", args, r.Stderr)
	require.NoError(t, json.Unmarshal([]byte(r.Stdout), value), r.Stdout)
	return r.Status
}

func example(name string) string { return filepath.Join(root, "ngspice-decks", name, "problem.toml") }

// small returns a problem of a few oscillators, for tests of the circuit and the commands. Chance solves most of them.
func small(name string) string {
	return filepath.Join(root, "tests", "testdata", "small", name+".toml")
}

// instance returns the path of a public benchmark, and skips the test if they are not at hand.
func instance(t testing.TB, path string) string {
	t.Helper()
	folder := os.Getenv("OSCGEN_INSTANCES")
	if folder == "" {
		t.Skip("OSCGEN_INSTANCES is not set")
	}
	return filepath.Join(folder, path)
}

// long skips a test that takes many minutes, unless it was asked for.
func long(t testing.TB) {
	t.Helper()
	if os.Getenv("OSCGEN_LONG") == "" {
		t.Skip("a long run; use tests/run.sh --long")
	}
}

// saved writes text to a new file, and returns its path.
func saved(t testing.TB, name, text string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	require.NoError(t, os.WriteFile(path, []byte(text), 0o600))
	return path
}
