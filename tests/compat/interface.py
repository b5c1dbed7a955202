"""Programs keep working: all that library.txt and programs.txt list is still there, unchanged.

Lines are only ever added to those files. A failure prints the lines that are new or gone."""
import json
import os
import re
import shlex
import subprocess
from pathlib import Path

import tap

HERE = tap.SOURCE / "tests/compat"
INCLUDE = tap.SOURCE / "ref/include"


def listed(name):
    return [line for line in (HERE / name).read_text().splitlines() if not line.startswith("#")]


def compare(released, current):
    gone = [line for line in released if line not in current]
    new = [line for line in current if line not in released]
    assert not gone, "a promise is broken:\n" + "\n".join(gone)
    assert not new, "not yet listed:\n" + "\n".join(new)


def library_interface():
    """Each function's declaration, each open structure, and each constant with its value."""
    header = re.sub(r"/\*.*?\*/|^#[^\n]*", "", (INCLUDE / "bidipack.h").read_text(), 0, re.S | re.M)
    declarations = re.findall(r"BDP_API ([^;]*;)", header)
    declarations += re.findall(r"typedef struct \w+ (?:\{.*?\} )?\w+;", header, re.S)
    declarations += [f"enum {name}" for name in re.findall(r"typedef enum (\w+)", header)]
    constants = re.findall(r"\bBDP_\w+", " ".join(re.findall(r"enum[^{]*\{(.*?)\}", header, re.S)))

    prints = "".join(f'printf("{name} = %d\\n", (int){name});\n' for name in constants)
    includes = "#include <stdio.h>\n#include <bidipack.h>\n"
    Path("a.c").write_text(f"{includes}int main(void) {{{prints}}}")
    subprocess.run([*shlex.split(os.environ.get("CC", "cc")), f"-I{INCLUDE}", "a.c"], check=True)
    values = tap.run(Path("a.out").resolve()).stdout.splitlines()
    return [" ".join(declaration.split()) for declaration in declarations] + values


def key_paths(value, path=""):
    if isinstance(value, list):
        return {found for item in value for found in key_paths(item, path + "[]")}
    if isinstance(value, dict):
        return {found for key, item in value.items() for found in key_paths(item, f"{path}.{key}")}
    return {path}


def programs_interface():
    """Each flag, each adapter operation, and the keys that the JSON reports always have."""
    names = re.findall(r"^  ([a-z]+)  ", tap.run("bidipack", "--help").stdout, re.M)
    commands = [f"bidipack {name}" for name in names]
    commands += [f"bidipack-vectors {name}" for name in ("golden", "fresh", "export")]
    commands += ["bidipack-adapter", "bidipack-conform"]
    lines = [f"{command} {flag}" for command in commands for flag in sorted(set(
        re.findall(r"(?<![\w-])(?:--[a-z][a-z-]*|-[a-z](?=,))",
                   tap.run(*command.split(), "--help").stdout)))]
    lines += [f"operation {name}" for name in tap.ask([{"op": "hello"}])[0]["ops"]]

    tap.run("bidipack", "sample", "s", "--shape", "8,16,16")
    tap.run("bidipack", "encode", "s.symbols.npy", "--streams", "4", "-o", "s.bdp")
    for call in ["bidipack inspect s.bdp --json", "bidipack compare s.symbols.npy --json",
                 "bidipack plan --bytes 9000 --streams 8 --json", "bidipack paper --json",
                 "bidipack bench s.symbols.npy --json",
                 "bidipack-conform --op terminate --format json -- ADAPTER"]:
        words = [tap.BUILD / "bidipack-adapter" if w == "ADAPTER" else w for w in call.split()]
        report = json.loads(tap.run(*words).stdout)
        name = re.match(r"\S+( [a-z]+)?", call)[0]
        lines += [f"{name} json {path}" for path in sorted(key_paths(report))]
    return lines


def test_the_library_keeps_its_interface():
    compare(listed("library.txt"), library_interface())


def test_the_programs_keep_their_flags_operations_and_keys():
    compare(listed("programs.txt"), programs_interface())


if __name__ == "__main__":
    tap.main()
