"""Shares time among targets: replay what is known, fuzz, then tidy up."""
import math
import shutil
import threading
import time
from concurrent.futures import FIRST_EXCEPTION, ThreadPoolExecutor, wait
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path
from typing import Callable, List, Optional, Sequence

from . import corpus, seeds
from .engines import ENGINES, Effort, stop
from .findings import Finding, triage
from .project import CORPUS, REGRESSIONS, WORK, files_in, progress


@dataclass
class Job:
    """One target's part in a campaign."""
    target: str
    engine: str
    effort: Effort = field(default_factory=Effort)
    edges: int = 0
    failed_after: Optional[float] = None  # seconds into the campaign
    findings: List[Finding] = field(default_factory=list)

    @property
    def kept(self) -> Path:
        return WORK / "corpus" / self.target

    @property
    def scratch(self) -> Path:
        return WORK / "last" / self.engine / self.target

    @property
    def suspects(self) -> Path:
        return self.scratch / "suspects"


class Campaign:
    def __init__(self, engine: str, targets: List[str], cores: int, fail_fast: bool) -> None:
        self.jobs = [Job(target, engine) for target in targets]
        self.cores = cores
        self.fail_fast = fail_fast
        self.interrupted = False
        self.begun = time.monotonic()
        self.lock = threading.Lock()

    def run(self, seconds: int) -> None:
        """Every core is busy in every round, so some targets may get a second turn."""
        rounds = math.ceil(len(self.jobs) / self.cores)
        turns = [partial(self.fuzz, self.jobs[turn % len(self.jobs)], f"worker{turn}",
                         max(1, seconds // rounds)) for turn in range(rounds * self.cores)]

        seeds.write(WORK / "seeds")
        self.in_parallel("replaying", [partial(self.prepare, job) for job in self.jobs])
        self.in_parallel(f"fuzzing for {seconds} s", turns)
        self.in_parallel("minimizing", [partial(self.finish, job) for job in self.jobs])

    def in_parallel(self, doing: str, tasks: Sequence[Callable[[], None]]) -> None:
        """A first interrupt only ends the fuzzing; what it has found is still kept."""
        begun = time.monotonic()
        with ThreadPoolExecutor(self.cores) as pool:
            waiting = {pool.submit(task) for task in tasks}
            while waiting:
                progress(f"{doing}: {len(tasks) - len(waiting)} of {len(tasks)} done, "
                         f"{time.monotonic() - begun:.0f} s")
                try:
                    done, waiting = wait(waiting, 0.5, FIRST_EXCEPTION)
                    for future in done:
                        future.result()
                except BaseException as error:
                    stop.set()
                    if self.interrupted or not isinstance(error, KeyboardInterrupt):
                        raise
                    self.interrupted = True
        progress("")

    def note_failure(self, job: Job) -> None:
        if job.failed_after is None and files_in(job.suspects):
            job.failed_after = time.monotonic() - self.begun
            if self.fail_fast:
                stop.set()

    def prepare(self, job: Job) -> None:
        known = [folder / job.target for folder in (REGRESSIONS, CORPUS, WORK / "seeds")]

        shutil.rmtree(job.scratch, ignore_errors=True)
        job.kept.mkdir(parents=True, exist_ok=True)
        if not stop.is_set() and corpus.replay(job.target, [job.kept, *known], job.suspects):
            job.edges = corpus.merge(job.target, job.kept, known, job.suspects)
        self.note_failure(job)

    def fuzz(self, job: Job, worker: str, seconds: int) -> None:
        if job.failed_after is None and not stop.is_set():
            effort = ENGINES[job.engine](job.target, seconds, job.kept, job.scratch, worker)
            with self.lock:
                job.effort.add(effort)
            self.note_failure(job)

    def finish(self, job: Job) -> None:
        if job.effort.executions > 0:
            # AFL++ does not look for leaks, and neither does a merge.
            if job.engine == "afl":
                corpus.replay(job.target, [job.kept], job.suspects)
            job.edges = corpus.merge(job.target, job.kept, [], job.suspects)
        job.findings = triage(job.target, job.suspects, job.scratch / "slow")
