"""Turns the golden vectors into inputs for the targets, field by field as
fuzz/harness and fuzz/targets take them. Run: python3 -m fuzz.driver.seeds FOLDER"""
import itertools
import json
import shutil
import sys
from pathlib import Path
from typing import Any, Dict, List

from . import large, recipes as r, user_files
from .fields import TAME_LEVEL, TOP_LEVEL, Seeds, numbers, signed, sized, with_ticket
from .project import MAX_INPUT, TARGETS, TOP, store

Request = Dict[str, Any]

LAYOUTS = ["uni", "fb", "fr"]
CODES = ["i32", "gamma", "rtc", "bic"]
SPLITS = ["blocks", "interleaved"]
DAMAGED = 8  # the last trial of the target `file`


def code_of(request: Request, key: str, names: List[str]) -> int:
    """An unknown name becomes the first code that is out of range."""
    return names.index(request[key]) if request.get(key) in names else len(names)


def steps(cdf: List[int]) -> List[int]:
    return [high - low for low, high in zip(cdf, cdf[1:])]


def plan(request: Request, passes: List[Request]) -> bytes:
    """With every table and symbol listed."""
    groups = [r.table_group(1, len(table["cdf"]) - 1, offset=table["offset"],
                            widths=steps(table["cdf"])[:-1])
              for table in request.get("tables", [])[:8]]
    listed = [r.one_pass(len(one["indexes"]), listed=[
        (0, index, x) for index, x in zip(one["indexes"], one.get("symbols", itertools.repeat(0)))])
        for one in passes[:8]]
    return r.plan(request.get("streams", 1), listed, groups,
                  layout=code_of(request, "layout", LAYOUTS), code=code_of(request, "index", CODES),
                  split=code_of(request, "split", SPLITS))


def index_seeds(request: Request) -> Seeds:
    code = code_of(request, "index", CODES)
    if "hex" in request:
        yield "index", numbers(code, 1) + r.sizes(request["count"]) + bytes.fromhex(request["hex"])
    else:
        yield "index", numbers(code, 0) + r.sizes(len(request["sizes"]), listed=request["sizes"])


def join_seeds(request: Request) -> Seeds:
    yield "sharing", numbers(request["layout"] == "fr") + b"".join(
        r.state(bytes.fromhex(state["body"]), state["low"], state["range"])
        for state in (request["forward"], request["backward"]))


def frame_seeds(request: Request) -> Seeds:
    planned = plan(request, request["passes"])
    if "hex" in request:
        frame = r.given(bytes.fromhex(request["hex"]))
        yield "bounds", numbers(len(planned), len(planned)) + planned + frame
        yield "engines", numbers(len(planned), 16) + planned + numbers(0) + frame
    else:
        yield from ((target, planned) for target in ("roundtrip", "terminators"))
        yield "engines", numbers(len(planned), 0) + planned
    for table in request["tables"]:
        yield "tables", numbers(0, signed(table["offset"]), len(table["cdf"]), 0, 0,
                                *map(signed, steps([0, *table["cdf"]])))


def mixed_seeds(request: Request) -> Seeds:
    if "hex" in request:
        yield "mixed", (plan(request, [request]) + numbers(0, min(request["count"] % 2**64, 999), 0)
                        + r.given(bytes.fromhex(request["hex"])))
    elif "symbols" in request:
        yield "mixed", plan(request, [request]) + sized(request["raw"].encode())


def file_seeds(request: Request) -> Seeds:
    if "hex" in request:
        side = [{"indexes": request["indexes"]}] if "indexes" in request else []
        yield "file", (numbers(DAMAGED) + r.file_plan(plan({}, side)) + numbers(0)
                       + r.given(bytes.fromhex(request["hex"])))


def scale_seeds(request: Request) -> Seeds:
    yield from (("scales", numbers(0, 0, 1, 0, 0, bits)) for bits in request.get("scales", [])[:8])


CONVERTERS = {"index": index_seeds, "join": join_seeds, "frame": frame_seeds,
              "mixed": mixed_seeds, "file": file_seeds, "gaussian": scale_seeds}


def drawn_seeds() -> Seeds:
    """What no vector shows: frames that are wide enough for vector code, at a low, a middle
    and a high rate; sequences, whole and damaged; claims; and a lack of memory."""
    for n, (path, split, first) in enumerate(itertools.product(range(3), range(2), (0, 12, 40))):
        for threads, streams in ((0, 64), (2, 300)):
            planned = r.plan(streams, [large.latent(5000, first, 8, n + threads)], split=split)
            yield "engines", numbers(path, 28) + planned + numbers(threads) + large.damage(n)

    # Each end of 16 bits, from just inside and just outside, as a likely and as a rare value.
    for path, streams, slots, past in itertools.product(range(3), (1, 64), (4, 600), range(2)):
        for offset in (2**15 + 1 - slots + past, -2**15 - past):
            group = r.table_group(slots=slots, shape=r.RAGGED, offset=offset)
            yield "engines", numbers(path, 32) + r.plan(streams, [r.one_pass(
                200, style=r.ONE_CODE, listed=[(99, 0, offset + (offset > 0) * (slots - 2))])],
                [group])

    for n in range(32):
        file = r.file_plan(r.plan(3, [large.latent(24, 0, 2, n)], [r.table_group(2)]), 8, step=1)
        yield "file", numbers(n % (DAMAGED + 1)) + file + numbers(n, n)
        yield "salvage", file + numbers(n % 5, n, n % 3, n, n, n, n % 7, n, n)
        for job in range(7):
            yield "starvation", numbers(job, n, n // 2, n) + file + numbers(n % 2, 0, 99, 1)
        wide = r.file_plan(r.plan(40, [large.latent(1000, 60, 4, 0)]), 2)
        for job, flags, way in ((0, 8, 0), (2, 4, 0), (3, 2, 0), (3, 2, 1)):
            yield "starvation", numbers(job, n, flags, way) + wide + numbers(1, 0, 60, 1)

    # A table; a frame; and a file that is written and read, with each argument left out in turn.
    calls = [(1, 0), (3, 0), (3, 1, 0), (3, 2), (4, 0), (4, 1), (4, 2, 0), (4, 3),
             (5, 0, 0, 0, 0, 4), (5, 1, 0, 0), (5, 2, 1, 0), (5, 3, 0), (5, 5, 0),
             (6, 0, 0, 1), (6, 1, 0, 0), (6, 2, 0), (6, 3, 0, 0), (6, 1, 0, 0), (6, 4, 0)]
    for spoilt, gap in itertools.product(range(len(calls)), range(4)):
        yield "calls", b"".join(numbers(call[0], gap * (n == spoilt), *call[1:])
                                for n, call in enumerate(calls))

    for engine, split, power in itertools.product(range(4), range(2), (17, 31, 32, 40)):
        yield "claims", (numbers(1, *([1, engine] if engine < 3 else [0]), 0, power, signed(1))
                         + r.plan(1 + 50 * engine, [r.one_pass(200, first=40)], split=split))
    for frames, symbols in ((0, 29), (29, 0), (1, 29), (8, 22), (31, 0), (32, 8), (32, 32)):
        for step, salvage in itertools.product((-1, 0, 1), range(2)):
            yield "claims", numbers(0, frames, 0, symbols, signed(step), 0, 0, salvage, 0, 2100)


def all_seeds(vector_files: List[Path]) -> Seeds:
    yield from user_files.seeds()
    yield from drawn_seeds()
    for path in vector_files:
        for vector in json.loads(path.read_text())["vectors"]:
            request = vector["request"]
            family = request["op"].partition(".")[0]
            line = json.dumps(request, separators=(",", ":")).encode()

            yield "request", line
            if family in CONVERTERS and len(line) <= 4 * MAX_INPUT:
                yield from CONVERTERS[family](request)


def write(folder: Path) -> None:
    """Fills a folder for each target, and another under `large`, unless they are up to date."""
    vector_files = sorted((TOP / "vectors/golden").glob("*.json"))
    sources = repr([(path.name, path.stat().st_mtime)
                    for path in vector_files + sorted(Path(__file__).parent.glob("*.py"))])
    record = folder / "sources"
    if record.exists() and record.read_text() == sources:
        return

    for target in [*TARGETS, "large"]:
        shutil.rmtree(folder / target, ignore_errors=True)
    for target, data in itertools.chain(all_seeds(vector_files), large.seeds()):
        if len(data) < MAX_INPUT:
            store([with_ticket(data, TAME_LEVEL)], folder / target)
    for target, data in large.seeds():
        store([with_ticket(data, TOP_LEVEL)], folder / "large" / target)
    record.write_text(sources)


if __name__ == "__main__":
    write(Path(sys.argv[1]))
