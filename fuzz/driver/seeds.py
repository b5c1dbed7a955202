"""Turns the golden vectors into inputs for the targets, field by field as
fuzz/harness and fuzz/targets take them. Run: python3 -m fuzz.driver.seeds FOLDER"""
import itertools
import json
import shutil
import sys
from pathlib import Path
from typing import Any, Dict, List

from . import user_files
from .fields import Seeds, numbers, signed, sized
from .project import MAX_INPUT, TARGETS, TOP, store

Request = Dict[str, Any]

LAYOUTS = ["uni", "fb", "fr"]
CODES = ["i32", "gamma", "rtc", "bic"]
SPLITS = ["blocks", "interleaved"]
TOO_MANY_SIZES = 1025  # as the target `index` counts


def code_of(request: Request, key: str, names: List[str]) -> int:
    """An unknown name becomes the first code that is out of range."""
    return names.index(request[key]) if request.get(key) in names else len(names)


def steps(cdf: List[int]) -> List[int]:
    return [high - low for low, high in zip(cdf, cdf[1:])]


def plan(request: Request, passes: List[Request]) -> bytes:
    """The inverse of take_plan(), with every table and symbol listed."""
    tables = request.get("tables", [])[:8]
    out = numbers(request.get("streams", 1) - 1, code_of(request, "layout", LAYOUTS),
                  code_of(request, "index", CODES), code_of(request, "split", SPLITS))
    out += numbers(1, len(tables) - 1) if tables else numbers(0)
    for table in tables:
        widths = steps(table["cdf"])
        out += numbers(signed(table["offset"]), len(widths) - 2, 0, *widths[:-1])

    out += numbers(len(passes[:8]))
    for one in passes[:8]:
        indexes = one["indexes"]
        out += numbers(len(indexes), 0, 0, 0, 0, 0, 0, len(indexes))
        for index, symbol in zip(indexes, one.get("symbols", [0] * len(indexes))):
            out += numbers(0, index, 1, signed(symbol))
    return out


def index_seeds(request: Request) -> Seeds:
    code = code_of(request, "index", CODES)
    if "hex" in request:
        count = min(request["count"], TOO_MANY_SIZES)
        yield "index", numbers(code, count, 1) + bytes.fromhex(request["hex"])
    else:
        yield "index", numbers(code, len(request["sizes"]), 0, *request["sizes"])


def join_seeds(request: Request) -> Seeds:
    yield "sharing", numbers(request["layout"] == "fr") + b"".join(
        sized(bytes.fromhex(state["body"])) + numbers(state["low"], state["range"] - 2**24)
        for state in (request["forward"], request["backward"]))


def frame_seeds(request: Request) -> Seeds:
    planned = plan(request, request["passes"])
    if "hex" in request:
        planned += numbers(1) + sized(bytes.fromhex(request["hex"]))
        yield "bounds", planned
    else:
        yield from ((target, planned) for target in ("roundtrip", "terminators"))
        yield "starvation", numbers(len(planned) % 32, 0, 0) + planned
    yield "engines", numbers(len(planned) % 3, 0, 0) + planned
    for table in request["tables"]:
        yield "tables", numbers(0, signed(table["offset"]), len(table["cdf"]), 0, 0,
                                *map(signed, steps([0, *table["cdf"]])))


def mixed_seeds(request: Request) -> Seeds:
    if "hex" in request:
        yield "mixed", (plan(request, [request]) + sized(bytes(min(request["count"] % 2**64, 999)))
                        + numbers(0, 1) + sized(bytes.fromhex(request["hex"])))
    elif "symbols" in request:
        yield "mixed", plan(request, [request]) + sized(request["raw"].encode())


def file_seeds(request: Request) -> Seeds:
    if "hex" in request:
        side = {"indexes": request.get("indexes", [])}
        yield "file", plan({}, [side]) + numbers(0, 1) + bytes.fromhex(request["hex"])


def latent_seeds() -> Seeds:
    """The vectors' frames are too small for vector code. These are drawn, on the built-in
    tables, at a low, a middle and a high rate."""
    for path, split, first in itertools.product(range(3), range(2), (0, 12, 40)):
        for threads, streams, narrow in ((1, 64, 1), (3, 300, 0)):
            yield "engines", numbers(path, threads - 1, 0, streams - 1, 2, 2, split, 0, 1,
                                     5000, narrow, 2 * narrow, 1, first, 7, 20, 0, 0, 0, 1, 0, 9, 1)


def scale_seeds(request: Request) -> Seeds:
    yield from (("tables", numbers(scale)) for scale in request.get("scales", [])[:8])


CONVERTERS = {"index": index_seeds, "join": join_seeds, "frame": frame_seeds,
              "mixed": mixed_seeds, "file": file_seeds, "gaussian": scale_seeds}


def all_seeds(vector_files: List[Path]) -> Seeds:
    yield from user_files.seeds()
    yield from latent_seeds()
    for path in vector_files:
        for vector in json.loads(path.read_text())["vectors"]:
            request = vector["request"]
            family = request["op"].partition(".")[0]
            line = json.dumps(request, separators=(",", ":")).encode()

            yield "request", line
            if family in CONVERTERS and len(line) <= 4 * MAX_INPUT:
                yield from CONVERTERS[family](request)


def write(folder: Path) -> None:
    """Fills a folder for each target, unless they are up to date."""
    vector_files = sorted((TOP / "vectors/golden").glob("*.json"))
    sources = repr([(path.name, path.stat().st_mtime)
                    for path in vector_files + sorted(Path(__file__).parent.glob("*.py"))])
    record = folder / "sources"
    if record.exists() and record.read_text() == sources:
        return

    for target in TARGETS:
        shutil.rmtree(folder / target, ignore_errors=True)
    for target, data in all_seeds(vector_files):
        if len(data) <= MAX_INPUT:
            store([data], folder / target)
    record.write_text(sources)


if __name__ == "__main__":
    write(Path(sys.argv[1]))
