"""An installation, used from outside the checkout: the one in $PREFIX, or else a staged one."""
import atexit
import os
import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

import tap

PROGRAMS = ["bidipack", "bidipack-adapter", "bidipack-conform", "bidipack-vectors"]
ENVIRONMENT = dict(os.environ)


def sh(command, status=0):
    result = subprocess.run(["bash", "-e", "-o", "pipefail", "-c", command], env=ENVIRONMENT,
                            stdin=subprocess.DEVNULL, capture_output=True, text=True, timeout=600)
    assert result.returncode == status, (command, result.stdout[-1000:], result.stderr[-1000:])
    return result.stdout


def install():
    if "PREFIX" in os.environ:
        return Path(os.environ["PREFIX"])
    stage = tempfile.mkdtemp()
    atexit.register(shutil.rmtree, stage)
    sh(f"MAKEFLAGS= make -C '{tap.BUILD}' install DESTDIR='{stage}'")
    ENVIRONMENT["PKG_CONFIG_SYSROOT_DIR"] = stage
    return Path(stage)


TOP = install()
ROOT = next(TOP.rglob("bin/bidipack")).parent.parent
PACKAGES = [str(path.parent.parent) for path in TOP.rglob("bidipack/py.typed")]
LIBRARIES = next(ROOT.rglob("libbidipack.a")).parent
MANUAL = ROOT / "share/doc/bidipack"
ENVIRONMENT.update(PATH=f"{ROOT}/bin:{Path(sys.executable).parent}:{os.environ['PATH']}",
                   PKG_CONFIG_PATH=f"{LIBRARIES}/pkgconfig", LD_LIBRARY_PATH=str(LIBRARIES),
                   PYTHONPATH=os.pathsep.join(PACKAGES))


def symbols(options, library):
    lines = sh(f"nm --defined-only {options} '{LIBRARIES / library}'").splitlines()
    return {line.split()[2] for line in lines if len(line.split()) == 3}


def test_the_libraries_export_only_bdp_symbols():
    declared = re.findall(r"BDP_API [^(]*\b(bdp_\w+)\(", (ROOT / "include/bidipack.h").read_text())
    assert symbols("--dynamic", "libbidipack.so") == set(declared)
    assert {name[:4] for name in symbols("--extern-only", "libbidipack.a")} == {"bdp_"}


def test_the_library_has_no_writable_globals_and_neither_prints_nor_exits():
    listing = sh(f"objdump --syms '{LIBRARIES}/libbidipack.a'")
    assert re.findall(r" O (?:\.data|\.bss|\*COM\*)\s.*", listing) == []
    called = set(re.findall(r"\*UND\*\s+\w+ (\w+)", listing))
    assert "malloc" in called
    assert [name for name in called if re.search("exit|abort|assert|std(out|err)|puts|^printf",
                                                 name)] == []


def test_cxx_and_static_programs_build_through_pkg_config():
    if not shutil.which("c++"):
        raise tap.Skip("no C++ compiler")
    Path("a.cc").write_text("#include <bidipack.h>\n#include <cstdio>\n"
                            "int main() { bdp_encoder *e; std::puts(bdp_version());\n"
                            "  bdp_status s = bdp_encoder_new(&e, nullptr); return s; }\n")
    version = sh("pkg-config --modversion bidipack")
    build = "c++ -std=c++11 -Wall -Wextra -pedantic -Werror a.cc"
    for flags in ("$(pkg-config", "-static $(pkg-config --static"):
        assert sh(f"{build} {flags} --cflags --libs bidipack) && ./a.out") == version


def commands():
    listed = re.findall(r"^  ([a-z]+)  ", sh("bidipack --help"), re.M)
    assert "encode" in listed
    return (PROGRAMS + [f"bidipack {name}" for name in listed] +
            [f"bidipack-vectors {name}" for name in ("golden", "fresh", "export")])


def test_every_command_has_help_a_version_and_a_man_page_with_its_flags():
    version = sh("pkg-config --modversion bidipack").strip()
    for command in commands():
        text = sh(f"{command} --help")
        page = (ROOT / f"share/man/man1/{command.split()[0]}.1").read_text().replace("\\-", "-")
        assert "Example" in text, command
        assert version in sh(f"{command} --version"), command
        assert [flag for flag in re.findall(r"--[a-z][a-z-]*", text) if flag not in page] == []
        sh(f"{command} --no-such-flag", status=2)


def test_the_tools_code_a_file_and_pass_the_installed_vectors():
    sh("bidipack sample s\n"
       "bidipack encode s.symbols.npy --scales s.scales.npy -o s.bdp\n"
       "bidipack decode s.bdp --indexes s.indexes.npy -o back.npy\n"
       "cmp s.symbols.npy back.npy\n"
       "bidipack-conform --quick --strict -- bidipack-adapter\n"
       "bidipack-conform --id 'file.decode/1080p-64-*' --strict -- bidipack-adapter")


def test_the_links_of_the_manual_lead_somewhere():
    pages = list(MANUAL.rglob("*.md"))
    assert MANUAL / "spec/errata.md" in pages
    for page in pages:
        for target in re.findall(r"\]\((?!https?:|#)([^)#]+)", page.read_text()):
            # The clause table also links to the C sources, which are not installed.
            base = tap.SOURCE / "docs" if target.endswith(".c") else page.parent
            assert (base / target).exists(), (page.name, target)


def run_page(page):
    """Runs the sh and python blocks. A block that opens with a file's name is saved as that."""
    tap.numpy()
    for program in PROGRAMS:
        Path(program).symlink_to(ROOT / "bin" / program)
    sh("bidipack sample demo")
    for language, text in re.findall(r"^```(\w*)\n(.*?)^```$", page.read_text(), re.S | re.M):
        name = re.match(r"(?:#|//|/\*) ([\w-]+\.\w+)(?: \*/)?\n", text)
        if name:
            Path(name[1]).write_text(text)
        elif language == "sh":
            sh(text)
        elif language == "python":
            Path("block.py").write_text(text)
            sh("python3 block.py")


for each in [MANUAL / "README.md", *sorted(MANUAL.glob("docs/*.md"))]:
    if re.search(r"^```(sh|python)$", each.read_text(), re.M):
        globals()[f"test_the_examples_of_{each.name}"] = lambda page=each: run_page(page)

tap.main()
