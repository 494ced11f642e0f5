"""Runs a command as a whole process, and keeps its time and its peak memory."""

import os
import statistics
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass, field
from pathlib import Path

PROJECT = Path(__file__).resolve().parent.parent
WORK = PROJECT / "target" / "bench"
GIVEN_BINARY = os.environ.get("MVDCHECK")
MVDCHECK = Path(GIVEN_BINARY or PROJECT / "target" / "release" / "mvdcheck").absolute()
REPORTS = {
    "HTML": "html",
    "BCF": "bcf",
    "JSON": "json",
    "CSV": "csv",
    "JUnit": "xml",
    "xlsx": "xlsx",
}


@dataclass
class Job:
    name: str
    command: list[str | Path]
    # It prints the seconds that its work took, which count instead of the whole process.
    times_itself: bool = False
    seconds: list[float] = field(default_factory=list)
    mebibytes: float = 0
    # What the last run printed.
    output: str = ""

    def run(self) -> None:
        with tempfile.TemporaryFile() as out:
            start = time.perf_counter()
            process = subprocess.Popen(self.command, stdout=out)
            _, status, usage = os.wait4(process.pid, 0)
            seconds = time.perf_counter() - start
            process.returncode = os.waitstatus_to_exitcode(status)
            # A model that fails its check is still a finished run.
            if process.returncode not in ((0, 1, 3) if self.command[0] == MVDCHECK else (0,)):
                sys.exit(f"{self.name}: exit code {process.returncode}")
            out.seek(0)
            self.output = out.read().decode(errors="replace")
        self.seconds.append(float(self.output.split()[-1]) if self.times_itself else seconds)
        unit = 1 if sys.platform == "darwin" else 1024
        self.mebibytes = max(self.mebibytes, usage.ru_maxrss * unit / 2**20)

    @property
    def median(self) -> float:
        return statistics.median(self.seconds)


def check(name: str, model: Path, view: str | Path, *more: str) -> Job:
    return Job(name, [MVDCHECK, "check", model, "--mvd", view, *more])


def check_ids(name: str, model: Path, ids: Path, *more: str) -> Job:
    return Job(name, [MVDCHECK, "check", model, "--ids", ids, *more])


def measure(jobs: list[Job], runs: int) -> None:
    """In rounds, so that a slow spell of the machine falls on every job alike."""
    for _ in range(runs):
        for job in jobs:
            job.run()


def print_table(title: str, heading: list[str], rows: list[list[str]]) -> None:
    print(f"\n{title}\n")
    for row in [heading, ["---"] * len(heading), *rows]:
        print(f"| {' | '.join(row)} |", flush=True)
