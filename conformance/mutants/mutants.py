"""Runs the golden vectors against every mutant of ref/codec, and of the file and Gaussian code of
ref/lib. Fails unless survivors.txt explains exactly those that pass them all.
Example: mutants.py --only rtc.c"""
import os
import signal
import sys
import tempfile
from bisect import bisect
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack
from dataclasses import dataclass
from functools import cache
from itertools import accumulate, count
from pathlib import Path
from queue import Queue

import bench
import schemata
from operators import Mutant, mutants_of
from quantities import Quantity, quantities_of
from reasons import account_for, read_verdicts
from source import Function, Source, mutated_sources

# Without the first two, what a stray or uninitialized read does would differ from run to run.
FLAGS = ["-fsanitize=address", "-ftrivial-auto-var-init=pattern", "-O1"]
OUTCOMES = WRONG, CRASHED, SLOW, SURVIVED = "replied wrongly", "crashed", "timed out", "survived"
BY_STATUS = {0: SURVIVED, 1: WRONG, -signal.SIGPROF: SLOW}
SURVIVORS = Path(__file__).with_name("survivors.txt")


@dataclass
class Trial:
    name: str
    rule: str
    order: str  # for the driver
    probes: list[int]
    bits: int  # only a vector in which a probe sees more can tell
    entries: list[str]  # of survivors.txt that would explain it: the widest first, itself last
    outcome: str = SURVIVED


def build(chosen: dict[Source, tuple[list[Mutant], list[Quantity]]],
          folder: Path) -> tuple[list[Trial], int]:
    """Builds the driver. Returns the trials, and the number of probes."""
    probes: schemata.Probes = {}
    trials: list[Trial] = []
    first = 0
    for source, (mutants, quantities) in chosen.items():
        probed: list[Function | Quantity] = [*source.functions, *quantities]
        probes.update(zip(probed, count(len(probes))))
        numbered = dict(enumerate(mutants, first))
        first += len(mutants)
        broken = schemata.write(source, numbered, quantities, probes, folder / source.path.name)
        trials += [Trial(m.name, m.rule, f"mutant {n} 0", [probes[f] for f in m.functions], 0,
                         [source.place(m.start, "*"), m.name])
                   for n, m in numbered.items() if n not in broken]
        trials += [Trial(q.name(bits), f"in {bits} bits", f"narrow {probes[q]} {bits}", [probes[q]],
                         bits, [source.place(q.reads[0][0], "*"),
                                *(q.name(fewer) for fewer in q.widths() if fewer <= bits)])
                   for q in quantities for bits in q.widths()]
    changed = {source.path: folder / source.path.name for source in chosen}
    bench.link_driver([*changed], bench.compile_all(changed, FLAGS, folder), FLAGS, folder)
    return trials, len(probes)


def in_order(survey: bench.Survey) -> list[bench.Vector]:
    """The quickest first; but much sooner one that shows a probe more bits than any quicker."""
    cost = {}
    widest = bytes(max(len(seen) for _, seen in survey.values()))
    for vector, (seconds, seen) in sorted(survey.items(), key=lambda item: item[1][0]):
        wider = bytes(max(pair) for pair in zip(widest, seen))
        cost[vector] = seconds if wider == widest else seconds / 30
        widest = wider
    return sorted(cost, key=cost.__getitem__)


def try_all(trials: list[Trial], survey: bench.Survey, listed: set[str], budget: float,
            drivers: "Queue[bench.Driver]") -> None:
    """A mutant meets only the vectors that can tell, and one that is listed only
    `budget` seconds of them."""
    vectors = in_order(survey)

    @cache
    def telling(probes: tuple[int, ...], bits: int) -> list[list[tuple[bench.Vector, float]]]:
        """Those within the budget, and the rest."""
        found = [(vector, survey[vector][0]) for vector in vectors
                 if max(survey[vector][1][probe] for probe in probes) > bits]
        within = bisect([*accumulate(seconds for _, seconds in found)], budget)
        return [found[:within], found[within:]]

    def try_one(trial: Trial) -> None:
        first, rest = telling(tuple(trial.probes), trial.bits)
        driver = drivers.get()
        try:
            for part in first, rest if listed.isdisjoint(trial.entries) else []:
                if part and trial.outcome == SURVIVED:
                    trial.outcome = BY_STATUS.get(int(driver.order(trial.order, part)[0]), CRASHED)
        finally:
            drivers.put(driver)

    pool = ThreadPoolExecutor(drivers.qsize())
    try:
        for done, _ in enumerate(pool.map(try_one, trials), 1):
            if sys.stderr.isatty():
                print(f"mutants {done}/{len(trials)}", end="\r", file=sys.stderr)
    finally:
        pool.shutdown(cancel_futures=True)


def report(trials: list[Trial], widest: list[int], listed: set[str], only: list[str]) -> bool:
    """A function that no vector enters needs one entry, and a quantity one for its fewest bits.
    One that a vector shows to need more than 16 bits, and none more than 32, needs no entry."""
    rules = Counter(trial.rule for trial in trials)
    counts = Counter(trial.outcome for trial in trials)
    print(f"{len(trials)} mutants ({', '.join(f'{rule}: {n}' for rule, n in rules.items())})")
    for outcome in OUTCOMES:
        print(f"{counts[outcome]:6}  {outcome}")

    survivors = [trial for trial in trials if trial.outcome == SURVIVED]
    needed = {trial.name for trial in survivors} | {
        trial.entries[0] for trial in survivors
        if trial.bits == 0 and trial.entries[0].count(" ") == 2 and not widest[trial.probes[0]]}
    names = [next(name for name in trial.entries if name in needed) for trial in survivors]
    unreached = [name for trial, name in zip(survivors, names) if name == trial.name
                 and name not in listed and widest[trial.probes[0]] <= trial.bits == 32]
    print(f"{len(unreached):6}    needs a value of 2^32")
    return account_for([name for name in names if name not in unreached], SURVIVORS, only)


def main() -> int:
    parser = bench.parser_for(__doc__)
    parser.add_argument("--only", action="append", default=[], metavar="TEXT",
                        help="mutants whose names start with TEXT; may be repeated")
    parser.add_argument("--quick", action="store_true", help="leave out the large vectors")
    parser.add_argument("--budget", type=float, default=0.03, metavar="SECONDS",
                        help="of vectors for each mutant that survivors.txt lists; may be inf")
    parser.add_argument("--jobs", type=int, default=os.cpu_count() or 1, metavar="N")
    parser.add_argument("--list", action="store_true", help="name the mutants, and run none")
    arguments = parser.parse_args()
    only = tuple(arguments.only or [""])
    files = tuple(text.split(":")[0].split(" ")[0] for text in only)
    chosen = {source: ([m for m in mutants_of(source) if m.name.startswith(only)],
                       [q for q in quantities_of(source) if q.place.startswith(only)])
              for source in mutated_sources()
              if source.path.name.startswith(files)}
    names = [name for mutants, quantities in chosen.values() for name in
             [*(m.name for m in mutants), *(q.name(b) for q in quantities for b in q.widths())]]
    if not names or arguments.jobs < 1:
        parser.error("--jobs must be at least 1" if names else "no mutant's name starts like that")
    if arguments.list:
        print("\n".join(names))
        return 0

    listed = set(read_verdicts(SURVIVORS))
    with tempfile.TemporaryDirectory() as name, ExitStack() as running:
        folder = Path(name)
        trials, probes = build(chosen, folder)
        vectors = bench.pack_vectors(arguments.build, not arguments.quick, folder)
        with bench.driver_in(folder) as driver:
            survey = driver.survey(vectors, probes)
        drivers: Queue[bench.Driver] = Queue()
        for _ in range(arguments.jobs):
            drivers.put(running.enter_context(bench.driver_in(folder)))
        try_all(trials, survey, listed, arguments.budget, drivers)
    widest = [max(column) for column in zip(*(seen for _, seen in survey.values()))]
    return 0 if report(trials, widest, listed, list(only)) else 1


if __name__ == "__main__":
    sys.exit(main())
