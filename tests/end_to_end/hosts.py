#!/usr/bin/python3
"""Runs a job or `solve` on three hosts, loses one in mid-job, and resumes on the other two.

It fails unless mpirun and every rank end in time, no finished work is lost or repeated, and the
results equal those of a single process. It needs root.
"""

import argparse
import os
import re
import signal
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from soak import read_datasets

HOSTS = ["host1", "login", "host2"]  # The first has the master, and the second mpirun.
# The ranks may take 1.5 silence limits, and mpirun ten seconds more. The rest is leeway.
EXTRA_SECONDS = 10 + 10

# It dawdles while there is a file named "slow", so that the job cannot end before the event.
OBJECTIVE = "while read x; do [ ! -e slow ] || sleep 0.05; echo $x; done"
JOB = f"""
runs = 24
algorithms = ["wsa-ic", "ncde"]

[[problems]]
name = "dawdler"
command = ["sh", "-c", "{OBJECTIVE}"]
bounds = [[0, 1]]
population = 12
evaluations = 30

[[problems]]
name = ["wsaic/F6", "wsaic/F13"]
evaluations = 2000
"""


def ip(*words):
    return subprocess.run(["ip", *words], check=True, text=True, capture_output=True).stdout


def processes_on(host):
    return [int(word) for word in ip("netns", "pids", host).split()]


def cut_off(host):
    """Its link stays up, and its packets vanish."""
    ip("link", "set", host, "nomaster", "arp", "off")


def kill(host):
    """Its processes die, and its kernel tells their peers."""
    for process in processes_on(host):
        try:
            os.kill(process, signal.SIGKILL)
        except ProcessLookupError:
            pass


def power_off(host):
    cut_off(host)
    kill(host)


SCENARIOS = {f"{role}-{event.__name__.replace('_', '-')}": (host, event)
             for role, host in (("worker", HOSTS[-1]), ("master", HOSTS[0]))
             for event in (cut_off, power_off, kill)}


def ranks_alive(program):
    alive = []
    for link in Path("/proc").glob("[0-9]*/exe"):
        try:
            if link.readlink() == program:
                alive.append(link)
        except OSError:
            pass  # It has ended.
    return alive


def wait_until(condition, seconds, complaint):
    end = time.monotonic() + seconds
    while not condition():
        assert time.monotonic() < end, f"{complaint}\n{Path('log').read_text()}"
        time.sleep(0.2)


class Job:
    def __init__(self, program):
        self.program = program
        self.command = ["run", "job.toml"]
        Path("job.toml").write_text(JOB)
        subprocess.run([program, *self.command, "-o", "alone.h5"], check=True, capture_output=True)

    def done(self):
        status = subprocess.run([self.program, "status", "results.h5"], capture_output=True).stdout
        return int(found[1]) if (found := re.search(rb"done +(\d+)", status)) else 0

    def seconds_of_runs(self):
        """A run that was done twice would not take the same time twice."""
        runs = read_datasets("results.h5")
        return set(zip(runs["runs", "cell"], runs["runs", "run"], runs["runs", "seconds"]))

    def is_under_way(self):
        return self.done() >= 6

    def note_what_is_left(self):
        reported = map(int, re.findall(r"(\d+)(?:/\d+| of \d+) runs", Path("log").read_text()))
        self.done_before = self.done()
        assert self.done_before >= max([6, *reported]), "a run was lost"
        self.before = self.seconds_of_runs()

    def check_the_end(self):
        assert f"; {self.done_before} done before" in Path("log").read_text(), "a run was lost"
        assert self.before <= self.seconds_of_runs(), "a run was repeated"
        alone, spread = read_datasets("alone.h5"), read_datasets("results.h5")
        assert len(set(spread["runs", "host"])) > 1, "only one host worked"
        for name in alone.keys() - {("runs", "seconds"), ("runs", "host")}:
            assert repr(spread[name]) == repr(alone[name]), f"{name} differs from a single process"


class Solve:
    """Its objective notes each call in the file "calls"."""

    WIDTH = 4
    OBJECTIVE = """while read x; do
  echo >>calls
  [ ! -e slow ] || sleep 0.1
  awk -v x="$x" 'BEGIN { printf "%.17g\\n", (x * x - 1) ^ 2 }'
done
"""

    def __init__(self, program):
        self.program = program
        Path("f.sh").write_text(self.OBJECTIVE)
        self.command = ["solve", "--command", "sh f.sh", "--bounds=-2:3", "--evaluations=300",
                        f"--width={self.WIDTH}", "--format=csv"]
        self.answer = subprocess.run([program, *self.command], check=True, text=True,
                                     capture_output=True).stdout
        self.needed = self.calls()
        Path("calls").write_text("")
        self.command += ["-o", "calls.h5"]

    def calls(self):
        return Path("calls").stat().st_size

    def is_under_way(self):
        return self.calls() >= 30

    def note_what_is_left(self):
        assert self.calls() < self.needed, "it ended before the event"

    def check_the_end(self):
        assert self.answer.count("\n") == 3, self.answer
        answer = Path("out").read_text()
        assert answer == self.answer, f"{answer}differs from a single process's\n{self.answer}"
        assert self.calls() <= self.needed + self.WIDTH, "a finished call was repeated"


def launch(work, hosts):
    words = [word for host in hosts
             for word in (":", "--host", f"{host}:2", "-n", "2", work.program, *work.command)]
    with open("out", "w") as out, open("log", "w") as log:
        return subprocess.Popen(["mpirun", *words[1:]], stdin=subprocess.DEVNULL, stdout=out,
                                stderr=log)


def play(scenario, work, silence):
    victim, event = SCENARIOS[scenario]
    os.environ["WHALEFARM_SILENCE"] = str(silence)
    Path("slow").touch()
    mpirun = launch(work, HOSTS)
    wait_until(work.is_under_way, 120, "the work does not start")
    event(victim)
    start = time.monotonic()
    wait_until(lambda: mpirun.poll() is not None and not ranks_alive(work.program),
               1.5 * silence + EXTRA_SECONDS, "the job hangs")
    seconds = time.monotonic() - start
    log = Path("log").read_text()
    if "PRTE has lost communication" not in log:  # Open MPI 5 then exits with 0.
        assert mpirun.returncode != 0, f"the job claims to be complete\n{log}"
    if "lost communication with a remote daemon" not in log:  # Unless mpirun noticed first.
        assert mpirun.returncode in (75, -signal.SIGRTMAX), log
        assert re.search(rf"no word from rank \d on {victim}", log), log
    work.note_what_is_left()

    Path("slow").unlink()
    os.environ["WHALEFARM_SILENCE"] = ""
    assert launch(work, [host for host in HOSTS if host != victim]).wait(300) == 0
    work.check_the_end()
    print(f"{scenario}: ended after {seconds:.1f} s with exit code {mpirun.returncode}; "
          "resumed with the same bits")


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("program", type=lambda path: Path(path).resolve(), help="whalefarm")
    parser.add_argument("--scenario", choices=SCENARIOS, action="append", help="default: all")
    parser.add_argument("--silence", type=float, default=3, help="WHALEFARM_SILENCE, in seconds")
    parser.add_argument("--solve", action="store_true", help="a search in place of a job")
    parser.add_argument("--inside", action="store_true", help=argparse.SUPPRESS)
    arguments = parser.parse_args()
    if arguments.inside:
        work = (Solve if arguments.solve else Job)(arguments.program)
        return play(arguments.scenario[0], work, arguments.silence)
    script = Path(__file__).resolve()
    for scenario in arguments.scenario or SCENARIOS:
        with tempfile.TemporaryDirectory() as folder:
            subprocess.run(
                [script.with_name("private_hosts.sh"), "2", sys.executable, "-B", script,
                 arguments.program, "--inside", f"--scenario={scenario}",
                 f"--silence={arguments.silence}", *["--solve"] * arguments.solve],
                cwd=folder, check=True)


if __name__ == "__main__":
    main()
