"""Turns the inputs that a fuzzer suspects into findings: one for each cause, made small."""
import hashlib
import re
import shutil
import tempfile
from dataclasses import dataclass
from pathlib import Path
from typing import Dict, List, Optional, Tuple

from .engines import call, libfuzzer_command
from .fields import tamed
from .project import WORK, files_in

MINIMIZE_SECONDS = 3
UNREPEATED = "it failed while fuzzing, but not when run alone"


@dataclass
class Finding:
    target: str
    cause: str
    path: Path  # the report lies beside it, as .txt


def cause_in(report: str) -> str:
    """The kind of fault and its place in our source, without addresses or values."""
    promise = re.search(r"broken promise at .*", report)
    if promise:
        return promise[0]
    summary = re.search(r"SUMMARY: \w+: ([a-zA-Z][\w-]*(?: signal)?)", report)
    kind = "leak" if "LeakSanitizer" in report else summary[1] if summary else "crash"
    place = re.search(r" in (\w+) .*/((?:ref|conformance|fuzz/targets)/[\w/]+\.[ch]:\d+)", report)

    # A timeout strikes at any line.
    return f"{kind} in {place[1]} at {place[2]}" if place and kind != "timeout" else kind


def try_input(target: str, path: Path, scratch: Path) -> Tuple[Optional[str], str]:
    """The cause, or None if the input passes; and the report."""
    result = call([*libfuzzer_command(target, scratch), str(path)])
    return cause_in(result.stdout) if result.returncode != 0 else None, result.stdout


def minimized(target: str, path: Path, cause: str, scratch: Path) -> Path:
    """libFuzzer takes any failure for the same one, so its result is checked. A large input
    is a short recipe already, and would lose its ticket."""
    smaller = scratch / f"{path.name}.smaller"
    if cause not in ("timeout", UNREPEATED) and tamed(path.read_bytes()) == path.read_bytes():
        call([*libfuzzer_command(target, scratch), "-minimize_crash=1",
              f"-max_total_time={MINIMIZE_SECONDS}", f"-exact_artifact_path={smaller}", str(path)])
    return smaller if smaller.exists() and try_input(target, smaller, scratch)[0] == cause else path


def triage(target: str, suspects: Path, slow: Path) -> List[Finding]:
    """An input that was only slow, as on a busy machine, is dropped if it now passes."""
    findings: Dict[str, Finding] = {}
    with tempfile.TemporaryDirectory() as name:
        scratch = Path(name)
        for path in sorted(files_in(suspects, slow), key=lambda path: path.stat().st_size):
            cause = try_input(target, path, scratch)[0]
            if cause is None and (path.parent == slow or path.name.startswith(("timeout", "slow"))):
                continue
            cause = cause or UNREPEATED
            if cause not in findings:
                kept = WORK / "findings" / target / hashlib.sha1(cause.encode()).hexdigest()[:12]
                kept.parent.mkdir(parents=True, exist_ok=True)
                shutil.copyfile(minimized(target, path, cause, scratch), kept)
                kept.with_suffix(".txt").write_text(try_input(target, kept, scratch)[1])
                findings[cause] = Finding(target, cause, kept)
    return list(findings.values())
