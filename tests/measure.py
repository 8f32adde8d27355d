"""What the programs that make figures share: tables, and a limit on CPU time, which a busy machine hardly changes."""

import os
import signal
import subprocess
import tempfile
import time
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path


def row(*cells: object) -> None:
    """Prints a row of a Markdown table, with three digits of each float."""
    texts = [f"{float(f'{cell:.3g}'):g}" if isinstance(cell, float) else str(cell) for cell in cells]
    print("| " + " | ".join(texts) + " |", flush=True)


def heading(*titles: str) -> None:
    """Starts a table."""
    print()
    row(*titles)
    print("|" + "---|" * len(titles), flush=True)


@dataclass(frozen=True)
class Finished:
    """A process that has ended, with the CPU time of its whole life."""

    output: str
    status: int
    seconds: float


def cpu_seconds(pid: int) -> float:
    """Returns the CPU time that a running process has used. It needs Linux."""
    fields = Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()
    return (int(fields[11]) + int(fields[12])) / os.sysconf("SC_CLK_TCK")


def run_for(command: Sequence[str], seconds: float, stop: signal.Signals = signal.SIGKILL) -> Finished:
    """Runs a command, and sends it a signal once it has used this much CPU time."""
    with tempfile.TemporaryFile("w+") as output, subprocess.Popen(command, stdout=output, stderr=subprocess.DEVNULL) as process:
        interrupted = False
        while not (ended := os.wait4(process.pid, os.WNOHANG))[0]:
            if not interrupted and cpu_seconds(process.pid) >= seconds:
                os.kill(process.pid, stop)
                interrupted = True
            time.sleep(0.01)
        _, status, usage = ended
        process.returncode = os.waitstatus_to_exitcode(status)
        output.seek(0)
        return Finished(output.read(), process.returncode, usage.ru_utime + usage.ru_stime)


def search(command: Sequence[str], seconds: float, seed: int) -> Finished:
    """Makes one search with oscgen's defaults on one thread. Its runs count up from the seed, so searches are a million apart."""
    flags = ["--json", "--threads=1", "--time-limit=24h", f"--seed={seed * 10**6}"]
    run = run_for([*command, *flags], seconds, signal.SIGINT)  # on Ctrl-C, oscgen prints its best answer
    if run.status not in (0, 3):  # 3 means not found
        raise subprocess.CalledProcessError(run.status, command)
    return run
