//go:build !linux

package simulator

import "os/exec"

func runTiedToParent(command *exec.Cmd) error { return command.Run() }
