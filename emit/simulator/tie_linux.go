package simulator

import (
	"os/exec"
	"runtime"
	"syscall"
)

// runTiedToParent has the kernel kill the child if oscgen itself is killed.
func runTiedToParent(command *exec.Cmd) error {
	// The signal is sent when the starting thread ends, so keep that thread.
	runtime.LockOSThread()
	defer runtime.UnlockOSThread()
	command.SysProcAttr = &syscall.SysProcAttr{Pdeathsig: syscall.SIGKILL}
	return command.Run()
}
