"""Builds with fuzz/build.mk, each set of flags in a folder of its own that is kept."""
import fcntl
import os
import platform
import shutil
import subprocess
from pathlib import Path
from typing import Dict, Sequence

from .project import TARGETS, TOP, WORK, Failure, progress

SANITIZERS = "-fsanitize=address,undefined -fno-sanitize-recover=all"
EMULATE = platform.machine() == "x86_64" and "avx512bw" not in Path("/proc/cpuinfo").read_text()
FUZZING = {"HARNESS_CC": "clang -O2 -gline-tables-only -fno-omit-frame-pointer",
           "CFLAGS": f"-O1 -gline-tables-only -fno-omit-frame-pointer {SANITIZERS}",
           "ENGINE": "-fsanitize=fuzzer", "EMULATE": "yes" if EMULATE else ""}
NO_COMPARING = "-fno-sanitize-coverage=trace-cmp,stack-depth,indirect-calls"
BUILDS = {
    "libfuzzer": {**FUZZING, "CC": "clang -fsanitize=fuzzer-no-link",
                  "KERNEL_CFLAGS": NO_COMPARING},
    "afl": {**FUZZING, "CC": "env AFL_QUIET=1 AFL_DONT_OPTIMIZE=1 afl-clang-fast"},
    # To choose the committed corpus: each outcome of each condition is an edge of its own.
    "branches": {**FUZZING, "CC": "clang -fsanitize=fuzzer-no-link", "CFLAGS":
                 "-O0 -fprofile-instr-generate -fcoverage-mapping -fsanitize-coverage=no-prune",
                 "KERNEL_CFLAGS": NO_COMPARING},
}

# For each Debian package, a command that succeeds where it is installed.
PROBES = {
    "make": "make --version",
    "clang": "clang --version",
    "libclang-rt-dev": 'ls "$(clang -print-resource-dir)"/lib/*/libclang_rt.fuzzer*',
    "llvm": "llvm-symbolizer --version && llvm-cov --version",
    "pkg-config": "pkg-config --version",
    "libjansson-dev": "pkg-config jansson",
    "libzip-dev": "pkg-config libzip",
    "libsimde-dev": "ls /usr/include/simde || ls /usr/local/include/simde",
    "afl++": "command -v afl-fuzz afl-clang-fast",
    "gcc": "gcc --version",
    "gcc-arm-linux-gnueabihf": "arm-linux-gnueabihf-gcc --version",
    "libc6-dev-armhf-cross": "arm-linux-gnueabihf-gcc -E -include stdio.h - </dev/null",
    "gcc-s390x-linux-gnu": "s390x-linux-gnu-gcc --version",
    "libc6-dev-s390x-cross": "s390x-linux-gnu-gcc -E -include stdio.h - </dev/null",
    "qemu-user": "qemu-arm --version && qemu-s390x --version",
}
CLANG_PACKAGES = ["make", "clang", "libclang-rt-dev", "llvm"]
TARGET_PACKAGES = [*CLANG_PACKAGES, "pkg-config", "libjansson-dev", "libzip-dev"]


def cores() -> int:
    return len(os.sched_getaffinity(0))


def require(packages: Sequence[str]) -> None:
    missing = [package for package in dict.fromkeys(packages)
               if subprocess.run(PROBES[package], shell=True, capture_output=True).returncode != 0]
    if missing:
        raise Failure("some tools are missing. On Debian:\n"
                      f"    sudo apt-get install {' '.join(missing)}")


def make(name: str, variables: Dict[str, str], goals: Sequence[str]) -> Path:
    """Brings `goals` up to date in the folder that it returns."""
    out = WORK / "build" / name
    out.parent.mkdir(parents=True, exist_ok=True)
    settings = [f"{key}={value}" for key, value in variables.items()]
    relative = out.relative_to(TOP)  # make cannot take a path with spaces

    progress(f"building for {name}")
    with open(out.parent / f"{name}.flags", "a+") as record:
        fcntl.flock(record, fcntl.LOCK_EX)
        record.seek(0)
        if record.read() != repr(settings):
            shutil.rmtree(out, ignore_errors=True)
            record.truncate(0)
            record.write(repr(settings))
        result = subprocess.run(
            ["make", "-s", f"-j{cores()}", "-f", "fuzz/build.mk", f"OUT={relative}", *settings,
             *(f"{relative}/{goal}" for goal in goals)],
            cwd=TOP, env={**os.environ, "MAKEFLAGS": ""}, capture_output=True, text=True)
    progress("")
    if result.returncode != 0:
        raise Failure(f"the build for {name} failed:\n{result.stderr}")
    return out


def program(engine: str, target: str) -> Path:
    return WORK / "build" / engine / "bin" / target


def make_targets(engine: str) -> None:
    """libFuzzer's programs also replay, merge and minimize for AFL++."""
    require(TARGET_PACKAGES + ["afl++"] * (engine == "afl") + ["libsimde-dev"] * EMULATE)
    for name in dict.fromkeys(["libfuzzer", engine]):
        make(name, BUILDS[name], [f"bin/{target}" for target in TARGETS])


def scratch_copy(name: str) -> Path:
    """A new copy of the project, without its history and compiled files."""
    copy = WORK / name
    shutil.rmtree(copy, ignore_errors=True)
    shutil.copytree(TOP, copy, symlinks=True, ignore=shutil.ignore_patterns(
        ".git", ".work", ".*cache", ".libs", ".deps", "*.o", "*.lo", "*.la", "*.test"))
    return copy
