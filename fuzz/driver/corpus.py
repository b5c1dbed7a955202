"""Replays and minimizes the inputs of a target, with its libFuzzer program."""
import re
import shutil
import tempfile
from pathlib import Path
from typing import Dict, List, Set, Tuple

from .engines import call, libfuzzer_command
from .fields import tamed
from .project import CORPUS, SEEDS, TARGETS, WORK, Failure, files_in, store

OWN_INPUTS = 4  # that a target gets, whatever the others reach

Reach = Dict[Tuple[str, bytes], Set[int]]  # the edges of each target's inputs


def replay(target: str, folders: List[Path], suspects: Path) -> bool:
    """Whether every input passes. The first that does not is left in `suspects`."""
    command = libfuzzer_command(target, suspects)
    result = call([*command, "-runs=0", *(str(folder) for folder in folders if folder.is_dir())])

    # When two threads fault at once, the sanitizer can die before the input is saved.
    if result.returncode != 0 and not files_in(suspects):
        again = call([*command, *map(str, files_in(*folders))])
        tried = re.findall(r"^Running: (.*)", again.stdout, re.MULTILINE)
        if again.returncode == 0 or not tried:
            raise Failure(f"the target {target} failed, and saved no input:\n{result.stdout}")
        shutil.copy(tried[-1], suspects)
    return result.returncode == 0


def merge(target: str, kept: Path, others: List[Path], suspects: Path) -> int:
    """Leaves in `kept` only the inputs that add coverage, all tamed; returns the edges that
    they reach. An input that fails is left in `suspects` instead."""
    before = files_in(kept)
    with tempfile.TemporaryDirectory() as name:
        offered, chosen = Path(name, "offered"), Path(name, "chosen")
        store((tamed(path.read_bytes()) for path in files_in(kept, *others)), offered)
        chosen.mkdir()
        result = call([*libfuzzer_command(target, suspects), "-merge=1", str(chosen), str(offered)])
        edges = re.search(r"(\d+) new coverage edges", result.stdout)
        if edges is None:
            return 0
        store((path.read_bytes() for path in files_in(chosen)), kept)
        for path in before:
            if not (chosen / path.name).exists():
                path.unlink(missing_ok=True)
    return int(edges[1])


def reach_of(target: str) -> Reach:
    """Read from the control file of a merge, which lists each input's features. Those of
    sizes come after eight for each edge. All targets are one program, and share its edges."""
    folders = [folder / target for folder in (WORK / "corpus", CORPUS, SEEDS, SEEDS / "large")]
    with tempfile.TemporaryDirectory() as name:
        scratch = Path(name)
        (scratch / "chosen").mkdir()
        result = call([*libfuzzer_command(target, scratch, "branches"), "-set_cover_merge=1",
                       "-use_counters=0", f"-merge_control_file={scratch}/control",
                       str(scratch / "chosen"),
                       *(str(folder) for folder in folders if folder.is_dir())])
        lines = (scratch / "control").read_text().splitlines()
    end = 8 * int(re.findall(r"(\d+) inline 8-bit counters", result.stdout)[0])
    paths = lines[2:2 + int(lines[0])]
    rows = [[int(word) for word in line.split()[1:]] for line in lines if line.startswith("FT ")]
    return {(target, Path(paths[row[0]]).read_bytes()): {edge for edge in row[1:] if edge < end}
            for row in rows}


def cover(offered: Reach, chosen: Reach, most: int) -> Reach:
    """Greedily, inputs that reach what those already chosen do not."""
    reached: Set[int] = set().union(*chosen.values())
    added: Reach = {}
    left = offered
    while len(added) < most:
        left = {key: edges - reached for key, edges in left.items() if not edges <= reached}
        if not left:
            break
        best = max(left, key=lambda key: (len(left[key]), -len(key[1])))
        added[best], reached = offered[best], left[best]
    return added


def commit(reaches: List[Reach]) -> None:
    """Rewrites fuzz/corpus with few inputs that together reach every edge that any does,
    of which as few as can be are large."""
    every = {key: edges for reach in reaches for key, edges in reach.items()}
    small = {key: edges for key, edges in every.items() if tamed(key[1]) == key[1]}
    chosen: Reach = {}
    for target in TARGETS:
        chosen |= cover({key: small[key] for key in small if key[0] == target}, {}, OWN_INPUTS)
    for offered in (small, every):
        chosen |= cover(offered, chosen, len(offered))
    shutil.rmtree(CORPUS, ignore_errors=True)
    for target, data in chosen:
        store([data], CORPUS / target)
