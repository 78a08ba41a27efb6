#!/usr/bin/python3
"""Kills the master, a worker or mpirun at random moments, and resumes the job each time.
With --full-disks, every fourth blow fills the disk instead, which takes a mount namespace.

It fails unless h5py opens the file after every kill, no run that counted as done is lost or
repeated, and every job that completes equals an unbroken one.
"""

import argparse
import collections
import contextlib
import errno
import os
import random
import re
import select
import shutil
import signal
import struct
import subprocess
import sys
import tempfile
import time
import zlib
from pathlib import Path

import h5py

DISK_BYTES = 16 << 20
MPIRUN = Path(__file__).resolve().parent.parent / "support" / "mpirun.sh"

JOB = """
runs = {runs}
checkpoint_interval = 0.02
algorithms = ["wsa-ic", "wsa"]

[[problems]]
name = ["wsaic/F3", "wsaic/F13"]
evaluations = [2e3, 4e5]
"""


def read_datasets(file):
    datasets = {}
    with h5py.File(file) as results:
        for group in ("runs", "solutions", "traces"):
            for name, dataset in results[group].items():
                datasets[group, name] = dataset[:].tolist()
    return datasets


def without_timings(datasets):
    return repr({name: values for name, values in datasets.items() if name[1] != "seconds"})


def journal_runs(file):
    """The cell and number of each run, read as docs/file-format.md describes."""
    data = file.read_bytes() if file.exists() else b""
    runs, offset = [], 0
    while offset + 20 <= len(data):
        _, _, kind, length, checksum, _ = struct.unpack_from("<4sHHIII", data, offset)
        payload = data[offset + 20:offset + 20 + length]
        if len(payload) < length or zlib.crc32(payload) != checksum:
            break
        if kind == 2:
            runs.append(struct.unpack_from("<QI", payload))
        offset += 20 + length
    return runs


def ranks_of(mpirun):
    """A process descriptor for each rank, which cannot pass to another process as an id can."""
    ranks = {}
    for process in Path("/proc").glob("[0-9]*"):
        try:
            if int((process / "stat").read_text().rpartition(") ")[2].split()[1]) != mpirun.pid:
                continue
            rank = re.search(rb"OMPI_COMM_WORLD_RANK=(\d+)", (process / "environ").read_bytes())
            if rank:
                ranks[int(rank[1])] = os.pidfd_open(int(process.name))
        except OSError:
            pass  # It has ended.
    return ranks


class Soak:
    def __init__(self, program, folder, runs, seed):
        self.program = program
        self.folder = folder
        self.random = random.Random(seed)
        self.results = folder / "disk" / "results.h5"
        self.journal = folder / "disk" / "results.h5.work" / "journal"
        self.ballast = folder / "disk" / "ballast"
        self.command = [program, "run", "job.toml", "-o", self.results]
        self.log = folder / "log"
        self.kills = collections.Counter()
        self.completed = 0
        self.resumed_checkpoints = 0
        (folder / "job.toml").write_text(JOB.format(runs=runs))
        subprocess.run(self.command, cwd=folder, check=True, capture_output=True)
        # Processor time, which does not depend on what else the machine is doing.
        self.job_seconds = os.times().children_user
        self.expected = without_timings(read_datasets(self.results))
        self.start_afresh()

    def start_afresh(self):
        self.results.unlink()
        self.done = 0
        self.in_journal = []
        self.seconds = {}  # A run that was done twice would not take the same time twice.

    def launch(self, ranks):
        settings = {"odls_base_sigkill_timeout": "0", "btl_vader_backing_directory": self.folder,
                    "orte_tmpdir_base": self.folder}
        environment = os.environ | {f"OMPI_MCA_{key}": str(text) for key, text in settings.items()}
        with self.log.open("w") as log:
            return subprocess.Popen(
                [MPIRUN, "-n", str(ranks), *self.command],
                cwd=self.folder, env=environment, stdin=subprocess.DEVNULL, stdout=log, stderr=log)

    def lock_holder(self):
        try:
            return self.journal.with_name("lock").read_text()
        except FileNotFoundError:
            return ""

    def status(self):
        return subprocess.run([self.program, "status", self.results], check=True, text=True,
                              capture_output=True).stdout

    def attempt(self, victim):
        """Runs the job, kills the victim unless the job ends first, and checks what is left."""
        count = self.random.choice([2, 3, 5])
        earlier_holder = self.lock_holder()
        mpirun = self.launch(count)
        while mpirun.poll() is None and self.lock_holder() in ("", earlier_holder):
            time.sleep(0.002)
        ranks = ranks_of(mpirun)
        # Some of the kills should fall while the master opens the store.
        longest = self.random.choice([0.03, *3 * [self.job_seconds / 3]])
        try:
            mpirun.wait(self.random.uniform(0, longest) if victim else 300)
        except subprocess.TimeoutExpired:
            assert victim, "the job hangs"
            if victim == "disk":
                self.fill_disk()
            else:
                self.kill(victim, mpirun, ranks, count)
        code = mpirun.wait(120)
        for descriptor in ranks.values():
            select.select([descriptor], [], [], 120)
            os.close(descriptor)
        log = self.log.read_text()
        if victim == "disk" and code != 0:
            assert code == 1 and os.strerror(errno.ENOSPC) in log, log
            self.kills[victim] += 1
        else:
            assert code in (0, -signal.SIGKILL, 128 + signal.SIGKILL), log
        self.check()
        self.ballast.unlink(missing_ok=True)

    def fill_disk(self):
        """Leaves a little room, so that the failure falls on any kind of write."""
        with self.ballast.open("wb", buffering=0) as ballast:
            try:
                while True:
                    ballast.write(bytes(1 << 20))
            except OSError as error:
                assert error.errno == errno.ENOSPC
            ballast.truncate(ballast.tell() - self.random.choice([0, 1, 4, 16]) * 4096)

    def kill(self, victim, mpirun, ranks, count):
        rank = 0 if victim == "master" else self.random.randrange(1, count)
        try:
            if victim == "mpirun":
                mpirun.kill()
            else:
                signal.pidfd_send_signal(ranks[rank], signal.SIGKILL)
            self.kills[victim] += 1
        except (KeyError, ProcessLookupError):
            pass  # The job was just ending.

    def check(self):
        if not self.results.exists():
            assert self.done == 0 and not journal_runs(self.journal), "the file was lost"
            return
        log, status = self.log.read_text(), self.status()
        assert "warning" not in log, log
        self.resumed_checkpoints += sum(map(int, re.findall(r"resuming (\d+)", log)))
        done = int(re.search(r"done +(\d+)", status)[1])
        reported = map(int, re.findall(r"(\d+)(?:/\d+| of \d+) runs", log))
        assert done >= max([self.done, *reported]), "a run was lost"
        self.done = done

        datasets = read_datasets(self.results)
        keys = list(zip(datasets["runs", "cell"], datasets["runs", "run"]))
        seconds = dict(zip(keys, datasets["runs", "seconds"]))
        assert len(seconds) == len(keys), "a run is stored twice"
        assert self.seconds.items() <= seconds.items(), "a run was lost or repeated"
        self.seconds = seconds

        if status.splitlines()[0].endswith(": complete"):
            assert without_timings(datasets) == self.expected, "it differs from an unbroken job"
            self.completed += 1
            shutil.rmtree(self.journal.parent, ignore_errors=True)
            return self.start_afresh()
        runs = journal_runs(self.journal)
        assert runs[:len(self.in_journal)] == self.in_journal, "the journal lost a run"
        assert len(set(runs)) == len(runs), "a run was repeated"
        self.in_journal = runs


@contextlib.contextmanager
def disk_in(folder, small):
    disk = folder / "disk"
    disk.mkdir()
    if small:
        subprocess.run(["mount", "-ttmpfs", f"-osize={DISK_BYTES}", "disk", disk], check=True)
    try:
        yield
    finally:
        if small:
            subprocess.run(["umount", "--lazy", disk], check=True)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("program", type=lambda path: Path(path).resolve(), help="whalefarm")
    parser.add_argument("--kills", type=int, default=200)
    parser.add_argument("--runs", type=int, default=12, help="the size of the job")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--full-disks", action="store_true")
    parser.add_argument("--inside", action="store_true", help=argparse.SUPPRESS)
    arguments = parser.parse_args()
    if arguments.full_disks and not arguments.inside:
        os.execlp("unshare", "unshare", "--map-root-user", "--mount", sys.executable, *sys.argv,
                  "--inside")
    victims = ["master", "worker", "mpirun"] + ["disk"] * arguments.full_disks
    with tempfile.TemporaryDirectory() as folder, disk_in(Path(folder), arguments.full_disks):
        soak = Soak(arguments.program, Path(folder), arguments.runs, arguments.seed)
        while (kills := sum(soak.kills.values())) < arguments.kills:
            soak.attempt(victims[kills % len(victims)])
        completed = soak.completed
        soak.attempt(None)
        assert soak.completed > completed, "the last job did not complete"
    print(f"{arguments.kills} kills {dict(soak.kills)}; {soak.resumed_checkpoints} resumptions "
          f"from checkpoints; {soak.completed} jobs completed, all equal to an unbroken one")


if __name__ == "__main__":
    main()
