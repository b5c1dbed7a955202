"""One run of libFuzzer or AFL++ on one target."""
import os
import re
import shutil
import signal
import subprocess
import threading
import time
from dataclasses import dataclass
from pathlib import Path
from typing import Dict, List, Optional

from .build import program
from .fields import tamed
from .project import MAX_INPUT, TOP, Failure, Interrupted, files_in, shown, store

HANG_SECONDS = 60  # of wall time; the targets bound their own CPU time
LIBFUZZER_INTERRUPTED = 72  # its exit status

# A small quarantine keeps memory in the cache; inputs free little, so it still spans many.
ASAN = "quarantine_size_mb=16:malloc_context_size=4:handle_abort=1"
ENVIRONMENT = {"ASAN_OPTIONS": ASAN, "UBSAN_OPTIONS": "print_stacktrace=1", "DEBUGINFOD_URLS": "",
               "LLVM_PROFILE_FILE": os.devnull}

# AFL++ would have the CPU governor and the kernel's core pattern changed, and a
# core to itself. It works without: a crash may then pass for a hang, and is told
# apart when it is run again.
AFL_ENVIRONMENT = {
    "ASAN_OPTIONS": f"{ASAN}:handle_abort=0:abort_on_error=1:symbolize=0:detect_leaks=0",
    "UBSAN_OPTIONS": "abort_on_error=1:symbolize=0",
    "AFL_SKIP_CPUFREQ": "1",
    "AFL_I_DONT_CARE_ABOUT_MISSING_CRASHES": "1",
    "AFL_NO_AFFINITY": "1",
    "AFL_NO_UI": "1",
    "AFL_FAST_CAL": "1",
    "AFL_BENCH_UNTIL_CRASH": "1",
}

# Once set, each fuzzer ends in good order, and no other starts.
stop = threading.Event()


@dataclass
class Effort:
    executions: int = 0
    seconds: float = 0
    cpu_seconds: float = 0

    def add(self, other: "Effort") -> None:
        self.executions += other.executions
        self.seconds += other.seconds
        self.cpu_seconds += other.cpu_seconds


def libfuzzer_command(target: str, suspects: Path, build: str = "libfuzzer") -> List[str]:
    suspects.mkdir(parents=True, exist_ok=True)
    return [str(program(build, target)), f"-timeout={HANG_SECONDS}", "-print_funcs=0",
            "-rss_limit_mb=4096", f"-report_slow_units={HANG_SECONDS}",
            f"-artifact_prefix={suspects}/"]


def call(command: List[str]) -> "subprocess.CompletedProcess[str]":
    """Runs one of libFuzzer's short jobs; all that it says is in `stdout`."""
    result = subprocess.run(command, env={**os.environ, **ENVIRONMENT}, stdout=subprocess.PIPE,
                            stderr=subprocess.STDOUT, text=True, errors="replace")
    if result.returncode in (LIBFUZZER_INTERRUPTED, -signal.SIGINT):
        raise Interrupted
    return result


def family_cpu_seconds(pid: int) -> float:
    """Of a live process and all its descendants. AFL++ kills its fork server
    without collecting its times, so wait4() would miss nearly all of them."""
    try:
        fields = Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()
        children = Path(f"/proc/{pid}/task/{pid}/children").read_text().split()
    except OSError:
        return 0
    return (sum(map(int, fields[11:15])) / os.sysconf("SC_CLK_TCK")
            + sum(family_cpu_seconds(int(child)) for child in children))


def supervise(command: List[str], environment: Dict[str, str], log: Path) -> Effort:
    effort = Effort()
    begun = time.monotonic()
    with open(log, "w") as output:
        fuzzer = subprocess.Popen(command, env={**os.environ, **environment}, stdout=output,
                                  stderr=output, stdin=subprocess.DEVNULL)
    while fuzzer.poll() is None:
        effort.cpu_seconds = max(effort.cpu_seconds, family_cpu_seconds(fuzzer.pid))
        if stop.wait(0.2):
            fuzzer.send_signal(signal.SIGINT)
            fuzzer.wait()
    effort.seconds = time.monotonic() - begun
    return effort


def dictionary_of(target: str) -> Optional[Path]:
    path = TOP / f"fuzz/dictionaries/{target}.dict"
    return path if path.exists() else None


def executions_in(report: Path, pattern: str, log: Path) -> int:
    counts = re.findall(pattern, report.read_text(errors="replace") if report.exists() else "")
    if not counts and not stop.is_set():
        last_lines = "\n".join(log.read_text(errors="replace").splitlines()[-15:])
        raise Failure(f"the fuzzer did not run. The end of {shown(log)}:\n{last_lines}")
    return int(counts[-1]) if counts else 0


def run_libfuzzer(target: str, seconds: int, corpus: Path, scratch: Path, worker: str) -> Effort:
    log = scratch / f"{worker}.log"
    dictionary = dictionary_of(target)
    command = [*libfuzzer_command(target, scratch / "suspects"), f"-max_total_time={seconds}",
               f"-max_len={MAX_INPUT}", "-len_control=5", "-entropic_scale_per_exec_time=1",
               "-print_final_stats=1", *([f"-dict={dictionary}"] if dictionary else []),
               str(corpus)]
    effort = supervise(command, ENVIRONMENT, log)
    effort.executions = executions_in(log, r"number_of_executed_units: (\d+)", log)
    return effort


def run_afl(target: str, seconds: int, corpus: Path, scratch: Path, worker: str) -> Effort:
    log = scratch / f"{worker}.log"
    out = scratch / "afl" / worker
    dictionary = dictionary_of(target)

    # AFL++ needs an input to start from, and a folder that does not change under it.
    for folder in (scratch / worker, out):
        shutil.rmtree(folder, ignore_errors=True)
    store([b"\0", *(tamed(path.read_bytes()) for path in files_in(corpus))], scratch / worker)
    command = ["afl-fuzz", "-i", str(scratch / worker), "-o", str(out.parent), "-S", worker,
               "-V", str(seconds), "-G", str(MAX_INPUT), "-t", "5000",
               *(["-x", str(dictionary)] if dictionary else []), "--", str(program("afl", target))]
    effort = supervise(command, AFL_ENVIRONMENT, log)
    effort.executions = executions_in(out / "fuzzer_stats", r"execs_done *: (\d+)", log)

    for kind, folder in (("queue", corpus), ("crashes", scratch / "suspects"),
                         ("hangs", scratch / "slow")):
        store((path.read_bytes() for path in (out / kind).glob("id*")), folder)
    return effort


ENGINES = {"libfuzzer": run_libfuzzer, "afl": run_afl}
