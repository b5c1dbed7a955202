"""The floors of docs/architecture.md: includes run down, and no files call in a circle."""
import graphlib
import os
import re
import subprocess
from pathlib import Path

import tap

FLOORS = ["ref/include", "ref/codec", "ref/fast", "ref/lib", "ref/support", "ref/arrays",
          "ref/protocol", "vectors", "conformance", "fuzz"]
TEST_SUPPORT = ["tests/tap.h", "tests/faults/heap.h"]


def floor_of(path):
    return next((floor for floor in [*FLOORS, "ref/tool", "ref/python", "tests"]
                 if path.startswith(floor + "/")), None)


def may_include(source, header):
    own, other = floor_of(source), floor_of(header)
    if own == other or own == "fuzz" and header in TEST_SUPPORT:
        return True
    if other not in FLOORS:
        return False
    if own == "tests":
        return True
    if own == "ref/python":
        return other == "ref/include"
    place = FLOORS.index("vectors" if own == "ref/tool" else own)
    if other == "ref/fast" and place > FLOORS.index("ref/lib"):
        return False  # the inside of the handles comes through lib/internal.h
    return FLOORS.index(other) < place


def sources(root, pattern):
    return [str(path.relative_to(root))
            for top in ("ref", "vectors", "conformance", "fuzz", "tests")
            for path in sorted((root / top).rglob(pattern))]


def upward_includes(root):
    known = set(sources(root, "*.[ch]"))
    for source in sorted(known):
        for name in re.findall(r'^\s*#\s*include [<"](.+?)[>"]', (root / source).read_text(), re.M):
            places = (os.path.dirname(source), "ref/include", "ref", "")
            paths = (os.path.normpath(os.path.join(place, name)) for place in places)
            header = next((path for path in paths if path in known), None)
            if header is not None and not may_include(source, header):
                yield f"{source} includes {header}"


def symbols_of(objects):
    """For each source, the symbols that its object defines, and those that it uses."""
    lines = subprocess.run(["nm", "-gPA", *objects.values()], capture_output=True, text=True,
                           check=True).stdout.splitlines()
    found = {str(path): (set(), set()) for path in objects.values()}
    for line in lines:
        path, _, symbol = line.rpartition(": ")
        name, kind = symbol.split()[:2]
        found[path][kind == "U"].add(name)
    return {source: found[str(path)] for source, path in objects.items()}


def circle_in(symbols):
    """Several programs may define one name; a file means the definition nearest to it."""
    def nearest(source, name):
        homes = [home for home in symbols if name in symbols[home][0]
                 and may_include(source, home)]
        return max(homes, key=lambda home: len(os.path.commonpath([source, home])), default=None)

    calls = {source: {nearest(source, name) for name in used} - {None}
             for source, (_, used) in symbols.items()}
    try:
        graphlib.TopologicalSorter(calls).prepare()
    except graphlib.CycleError as error:
        return error.args[1]
    return None


def test_no_include_runs_upward():
    assert not list(upward_includes(tap.SOURCE)), list(upward_includes(tap.SOURCE))


def test_an_upward_include_is_seen():
    files = {"ref/fast/a.h": '#include "lib/b.h"', "ref/lib/b.h": '#include "fast/a.h"',
             "ref/tool/c.h": '#include "lib/b.h"', "tests/d.c": '#include "../ref/tool/c.h"'}
    for name, text in files.items():
        Path(name).parent.mkdir(parents=True)
        Path(name).write_text(text)
    assert list(upward_includes(Path())) == ["ref/fast/a.h includes ref/lib/b.h",
                                             "tests/d.c includes ref/tool/c.h"]


def test_no_files_call_each_other_in_a_circle():
    objects = {}
    for source in sources(tap.SOURCE, "*.c"):
        built = tap.BUILD / source
        for name in built.stem, f"*-{built.stem}":
            for folder in built.parent, built.parent / ".libs":
                objects.update((source, path) for path in folder.glob(name + ".o"))
    assert len(objects) > 100
    assert circle_in(symbols_of(objects)) is None, circle_in(symbols_of(objects))


def test_a_circle_is_seen():
    ring = {f"ref/lib/{own}.c": ({own}, {other}) for own, other in ("ab", "bc", "ca")}
    assert set(circle_in(ring)) == set(ring)


tap.main()
