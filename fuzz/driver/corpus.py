"""Replays and minimizes the inputs of a target, with its libFuzzer program."""
import re
import shutil
import tempfile
from pathlib import Path
from typing import Dict, List, Set

from .engines import call, libfuzzer_command
from .project import CORPUS, Failure, files_in, store

# Inputs to commit for one target. A request reaches one operation's one refusal.
MOST_COMMITTED = 20
MOST_COMMITTED_REQUESTS = 120


def replay(target: str, folders: List[Path], suspects: Path) -> bool:
    """Whether every input passes. The first that does not is left in `suspects`."""
    result = call([*libfuzzer_command(target, suspects), "-runs=0",
                   *(str(folder) for folder in folders if folder.is_dir())])
    if result.returncode != 0 and not files_in(suspects):
        raise Failure(f"the target {target} does not start:\n{result.stdout}")
    return result.returncode == 0


def merge(target: str, kept: Path, others: List[Path], suspects: Path) -> int:
    """Leaves in `kept` only the inputs that add coverage; returns the edges that they
    reach. An input that fails is left in `suspects` instead."""
    before = files_in(kept)
    with tempfile.TemporaryDirectory() as chosen:
        result = call([*libfuzzer_command(target, suspects), "-merge=1", chosen,
                       *(str(folder) for folder in [kept, *others] if folder.is_dir())])
        edges = re.search(r"(\d+) new coverage edges", result.stdout)
        if edges is None:
            return 0
        store((path.read_bytes() for path in files_in(Path(chosen))), kept)
        for path in before:
            if not (Path(chosen) / path.name).exists():
                path.unlink(missing_ok=True)
    return int(edges[1])


def edges_by_input(target: str, kept: Path) -> Dict[Path, Set[str]]:
    """Read from the control file of a merge, which lists each input's features."""
    with tempfile.TemporaryDirectory() as name:
        scratch = Path(name)
        (scratch / "chosen").mkdir()
        call([*libfuzzer_command(target, scratch), "-set_cover_merge=1", "-use_counters=0",
              f"-merge_control_file={scratch}/control", str(scratch / "chosen"), str(kept)])
        lines = (scratch / "control").read_text().splitlines()
    paths = lines[2:2 + int(lines[0])]
    rows = [line.split() for line in lines if line.startswith("FT ")]
    return {Path(paths[int(row[1])]): set(row[2:]) for row in rows}


def commit(target: str, kept: Path) -> None:
    """Rewrites fuzz/corpus/TARGET with the few inputs that reach the most edges."""
    left = edges_by_input(target, kept)
    most = MOST_COMMITTED_REQUESTS if target == "request" else MOST_COMMITTED
    chosen: List[bytes] = []
    while any(left.values()) and len(chosen) < most:
        best = max(left, key=lambda path: (len(left[path]), -path.stat().st_size))
        chosen.append(best.read_bytes())
        left = {path: edges - left[best] for path, edges in left.items()}
    shutil.rmtree(CORPUS / target, ignore_errors=True)
    store(chosen, CORPUS / target)
