"""The fuzzing kit, used from an installation: the one in $PREFIX, or else a staged one."""
import atexit
import json
import os
import re
import shutil
import subprocess
import tempfile
from pathlib import Path

import tap

ENVIRONMENT = dict(os.environ)
FLAGS = "-g -O1 -Wall -Wextra -Werror -fsanitize=fuzzer,address"


def sh(command, fails=False):
    result = subprocess.run(["bash", "-ec", command], env=ENVIRONMENT, stdin=subprocess.DEVNULL,
                            stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True,
                            errors="replace", timeout=600)
    assert (result.returncode != 0) == fails, (command, result.stdout[-3000:])
    return result.stdout


def install():
    if "PREFIX" in os.environ:
        return Path(os.environ["PREFIX"])
    stage = tempfile.mkdtemp()
    atexit.register(shutil.rmtree, stage)
    sh(f"MAKEFLAGS= make -C '{tap.BUILD}' install DESTDIR='{stage}'")
    ENVIRONMENT["PKG_CONFIG_SYSROOT_DIR"] = stage
    return next(Path(stage).rglob("bin/bidipack")).parent.parent


ROOT = install()
LIBRARIES = next(ROOT.rglob("libbidipack-fuzz.a")).parent
EXAMPLE = ROOT / "share/bidipack/fuzz/example.c"
ENVIRONMENT.update(PATH=f"{ROOT}/bin:{os.environ['PATH']}", LD_LIBRARY_PATH=str(LIBRARIES),
                   PKG_CONFIG_PATH=f"{LIBRARIES}/pkgconfig")


def build(source, program, compiler="clang", packages="bidipack-fuzz"):
    probe = 'ls "$(clang -print-resource-dir)"/lib/*/libclang_rt.fuzzer*'
    if (not shutil.which(compiler.split()[0])
            or subprocess.run(probe, shell=True, capture_output=True).returncode != 0):
        raise tap.Skip(f"no {compiler.split()[0]} with libFuzzer")
    sh(f"{compiler} {FLAGS} '{source}' $(pkg-config --cflags --libs {packages}) -o {program}")


def test_a_planted_fault_is_saved_as_a_vector_that_the_runner_replays():
    build(EXAMPLE, "planted", "clang -DPLANTED")
    build(EXAMPLE, "mended")
    assert "index.decode disagrees" in sh("./planted -seed=1 -runs=2000000", fails=True)
    finding, = Path().glob("finding-index.decode-*.json")
    assert json.loads(finding.read_text())["vectors"][0]["clauses"] == ["IDX-2"]

    replay = f"bidipack-conform --vectors {finding} --"
    assert "must be refused" in sh(f"{replay} ./planted --adapter", fails=True)
    sh(f"{replay} ./mended --adapter; {replay} bidipack-adapter")

    finding.unlink()
    sh("./mended --save crash-*; ./mended -seed=1 -runs=20000")
    assert finding.exists()


def test_every_function_agrees_in_cxx_and_within_its_limits():
    build(tap.SOURCE / "tests/fuzz/whole.c", "whole", "clang++ -x c++", "bidipack-fuzz bidipack")
    report = sh("./whole -seed=1 -runs=5000 -print_coverage=1")
    assert len(set(re.findall(r"^COVERED_FUNC: .* (bdp_fuzz_\w+code|bdp_fuzz_join) ", report,
                              re.MULTILINE))) == 7
    sh("bidipack-conform --quick -- ./whole --adapter")


def test_afl_links_it_too():
    build(EXAMPLE, "planted", "afl-clang-fast -DPLANTED")
    Path("input").write_bytes(bytes.fromhex("00000000 01 00 03 fb00000060"))  # 3 sizes of 3 * 2^29
    assert "index.decode disagrees" in sh("./planted input", fails=True)


def test_a_program_without_a_function_says_so():
    Path("none.c").write_text("int unrelated;\n")
    build("none.c", "none")
    assert "none of the functions" in sh("./none -runs=1", fails=True)


tap.main()
