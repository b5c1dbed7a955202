"""The lists that explain what the vectors leave untested.

A paragraph starts with a verdict and a colon, and gives a reason. Its indented lines name
the places that the reason covers."""
import sys
from collections import Counter
from pathlib import Path

VERDICTS = ("equivalent", "out of reach", "too large")


def read_verdicts(path: Path) -> dict[str, str]:
    verdicts: dict[str, str] = {}
    for paragraph in path.read_text().split("\n\n"):
        verdict = paragraph.partition(":")[0]
        places = [line.strip() for line in paragraph.splitlines() if line.startswith(" ")]
        if paragraph.startswith("#"):
            continue
        if verdict not in VERDICTS or not places:
            sys.exit(f"{path}: a paragraph needs a verdict and places: {paragraph[:60]!r}")
        if verdict == "too large" and any(p.endswith((" 8 bits", " 16 bits")) for p in places):
            sys.exit(f"{path}: a vector can reach 2^22, so {paragraph[:60]!r} is no reason")
        verdicts.update(dict.fromkeys(places, verdict))
    return verdicts


def account_for(found: list[str], path: Path, only: list[str] | None = None) -> bool:
    """Prints how the list in `path` explains what was found, and returns whether it does so
    exactly. Places that start with none of `only` were not tried."""
    verdicts = {place: verdict for place, verdict in read_verdicts(path).items()
                if place.startswith(tuple(only or [""]))}
    counts = Counter(verdicts.get(place, "unexplained") for place in found)
    faults = {f"Not explained in {path.name}:":
              [place for place in dict.fromkeys(found) if place not in verdicts],
              f"Stale in {path.name}:": [place for place in verdicts if place not in found]}
    for verdict in (*VERDICTS, "unexplained"):
        print(f"{counts[verdict]:6}    {verdict}")
    for heading, places in faults.items():
        if places:
            print("\n    ".join([heading, *places]))
    return not any(faults.values())
