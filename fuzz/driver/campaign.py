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
from .build import program
from .engines import ENGINES, Effort, stop
from .findings import Finding, triage
from .project import CORPUS, REGRESSIONS, SEEDS, WORK, Interrupted, files_in, progress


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
        self.rounds = 0
        self.begun = time.monotonic()
        self.lock = threading.Lock()

    def start(self) -> None:
        """The small inputs come first, as they find most faults soonest."""
        seeds.write(SEEDS)
        self.in_parallel("replaying", [partial(self.prepare, job) for job in self.jobs])
        self.in_parallel("replaying large inputs",
                         [partial(self.replay, job, [SEEDS / "large"]) for job in self.jobs])

    def run(self, seconds: int) -> None:
        """Every core is busy in every round, so some targets may get a second turn."""
        jobs = [job for job in self.jobs if job.failed_after is None]
        rounds = math.ceil(len(jobs) / self.cores)
        turns = [partial(self.fuzz, jobs[turn % len(jobs)], f"worker{turn}",
                         max(1, seconds // rounds)) for turn in range(rounds * self.cores)]

        self.in_parallel(f"fuzzing for {seconds} s", turns)
        self.in_parallel("minimizing", [partial(self.finish, job) for job in self.jobs])
        self.rounds += 1

    def can_go_on(self) -> bool:
        return not stop.is_set() and any(job.failed_after is None for job in self.jobs)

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
                        if not isinstance(future.exception(), Interrupted):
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

    def replay(self, job: Job, folders: List[Path]) -> None:
        """Inputs that this very program has passed are not tried again."""
        folders = [folder / job.target for folder in folders]
        record = WORK / "passed" / f"{job.target}-{folders[-1].parent.name}"
        facts = repr([program("libfuzzer", job.target).stat().st_mtime_ns,
                      *(path.name for path in files_in(*folders))])

        if stop.is_set() or job.failed_after is not None or not files_in(*folders):
            return
        if not (record.exists() and record.read_text() == facts):
            if corpus.replay(job.target, folders, job.suspects):
                record.parent.mkdir(exist_ok=True)
                record.write_text(facts)
            self.note_failure(job)

    def prepare(self, job: Job) -> None:
        known = [REGRESSIONS, CORPUS, SEEDS]

        shutil.rmtree(job.scratch, ignore_errors=True)
        job.kept.mkdir(parents=True, exist_ok=True)
        self.replay(job, known)
        if not stop.is_set() and job.failed_after is None:
            job.edges = corpus.merge(job.target, job.kept,
                                     [folder / job.target for folder in known], job.suspects)
            self.note_failure(job)

    def fuzz(self, job: Job, worker: str, seconds: int) -> None:
        if job.failed_after is None and not stop.is_set():
            effort = ENGINES[job.engine](job.target, seconds, job.kept, job.scratch, worker)
            with self.lock:
                job.effort.add(effort)
            self.note_failure(job)

    def finish(self, job: Job) -> None:
        if job.effort.executions > 0 and job.failed_after is None and not stop.is_set():
            job.edges = corpus.merge(job.target, job.kept, [], job.suspects)

            # AFL++ does not look for leaks, and neither does a merge.
            if job.engine == "afl":
                corpus.replay(job.target, [job.kept], job.suspects)
            self.note_failure(job)
        if not job.findings:
            job.findings = triage(job.target, job.suspects, job.scratch / "slow")
        if job.findings and job.failed_after is None:
            job.failed_after = time.monotonic() - self.begun
        elif not job.findings:
            job.failed_after = None
            for folder in (job.suspects, job.scratch / "slow"):
                shutil.rmtree(folder, ignore_errors=True)
