"""Usage: command.py BIDIPACK NAME.symbols.npy...

Times the command from file to file, and prints tables for docs/performance.md. Each case needs a
NAME.scales.npy. It takes about 20 seconds, and 1 GB in $TMPDIR."""
import json
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np

FRAMES, LONG, ROUNDS = 50, 600, 4
SUFFIX = ".symbols.npy"

# A child's peak memory starts from its parent's, so a small parent stands between.
PEAK = ("import os, sys; pid = os.spawnv(os.P_NOWAIT, sys.argv[1], sys.argv[1:]); "
        "_, status, usage = os.wait4(pid, 0); print(usage.ru_maxrss, file=sys.stderr); "
        "sys.exit(status != 0)")


def write_sequence(file, frame, count):
    np.lib.format.write_array_header_1_0(
        file, {"descr": frame.dtype.str, "fortran_order": False, "shape": (count, *frame.shape)})
    for _ in range(count):
        file.write(frame.data)


def seconds(*commands):
    """CPU time and elapsed time. An old output is removed first, as that is no part of the job."""
    Path("out").unlink(missing_ok=True)
    cpu, start = 0, time.perf_counter()
    for command in commands:
        _, status, usage = os.wait4(os.posix_spawnp(command[0], command, os.environ), 0)
        assert status == 0, command
        cpu += usage.ru_utime + usage.ru_stime
    return cpu, time.perf_counter() - start


def dd(source, target=os.devnull):
    return ["dd", f"if={source}", f"of={target}", "bs=1048576", "status=none"]


def time_case(program, symbols, y, scales):
    for name, frame in ("y.npy", y), ("s.npy", scales):
        with open(name, "wb") as file:
            write_sequence(file, frame, FRAMES)
            os.fsync(file.fileno())
    encode = [program, "encode", "y.npy", "--scales", "s.npy", "--frames", "-q"]
    fixed = "--streams", "64"
    decode = [program, "decode", "--scales", "s.npy"]
    subprocess.run([*encode, *fixed, "-o", "64.bdp"], check=True)
    subprocess.run([*encode, "-o", "any.bdp"], check=True)
    calls = {}
    for way, given, found in [("decode", [*decode, "64.bdp"], [*decode, "any.bdp"]),
                              ("encode", [*encode, *fixed], encode)]:
        calls.update({way: [*given, "-o", "out"], f"{way} any": [*found, "-o", "out"],
                      f"{way} null": [*given, "-o", os.devnull]})
    jobs = {name: [call] for name, call in calls.items()}
    jobs.update({f"{name} 2": [[*call, "--threads", "2"]] for name, call in calls.items()})
    jobs["decode dd"] = [dd("64.bdp"), dd("s.npy"), dd("y.npy", "out")]
    jobs["encode dd"] = [dd("y.npy"), dd("s.npy"), dd("64.bdp", "out")]
    rounds = [{name: seconds(*job) for name, job in jobs.items()} for _ in range(ROUNDS)]
    cpu, elapsed = ({name: min(run[name][i] for run in rounds) for name in jobs} for i in (0, 1))

    bench = program, "bench", symbols, "--scales", symbols.replace(SUFFIX, ".scales.npy"), "--json"
    loop = json.loads(subprocess.check_output(bench))
    floor = {way: cpu[f"{way} dd"] + FRAMES * y.size / 1e6 / loop[f"{way}_msym_s"]
             for way in ("decode", "encode")}

    def gain(name):
        return f"{elapsed[name] / elapsed[f'{name} 2']:.2f}"

    rows = {
        "the floor, CPU ms": lambda way: f"{1000 * floor[way]:.0f}",
        "64 streams, CPU ms": lambda way: f"{1000 * cpu[way]:.0f}",
        "64 streams, of the floor": lambda way: f"{cpu[way] / floor[way]:.2f}",
        "any count, of the floor": lambda way: f"{cpu[f'{way} any'] / floor[way]:.2f}",
        "gain of a second thread": gain,
        "the same, any count": lambda way: gain(f"{way} any"),
        "the same, with no disk": lambda way: gain(f"{way} null"),
    }
    return {label: f"{cell('decode')} / {cell('encode')}" for label, cell in rows.items()}


def peak(command, frame):
    """In MB, with a long sequence of this frame on standard input."""
    with subprocess.Popen([sys.executable, "-SIc", PEAK, *command], stdin=subprocess.PIPE,
                          stdout=subprocess.DEVNULL, stderr=subprocess.PIPE) as process:
        write_sequence(process.stdin, frame, LONG)
        said = process.communicate()[1]
    assert process.returncode == 0, said
    return f"{int(said.split()[-1]) * (1 if sys.platform == 'darwin' else 1024) / 1e6:.0f}"


def measure_memory(program, y, scales):
    """One frame's scales serve all frames, which spares gigabytes of disk."""
    np.save("s.npy", scales)
    side = "--scales", "s.npy", "--threads", "2"
    row = {"encode": peak([program, "encode", "-", *side, "--frames", "-qo", "long.bdp"], y)}
    for command, *flags in ["decode", "-o", os.devnull], ["verify"], ["inspect"]:
        row[command] = peak([program, command, "long.bdp", *side, *flags], y[:0])
    return row


def print_table(title, columns):
    print(f"\n{title}\n")
    rows = [["", *columns], ["-" * 27] + ["-" * 15 + ":"] * len(columns)]
    rows += [[label, *(column[label] for column in columns.values())]
             for label in next(iter(columns.values()))]
    for label, *cells in rows:
        print(f"| {label:27} |" + "".join(f" {cell:>16} |" for cell in cells), flush=True)


def main():
    if len(sys.argv) < 3 or not all(path.endswith(SUFFIX) for path in sys.argv[2:]):
        sys.exit(__doc__)
    program, *paths = map(os.path.abspath, sys.argv[1:])
    speeds, peaks = {}, {}
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        for path in paths:
            name = Path(path).name[:-len(SUFFIX)]
            y = np.ascontiguousarray(np.load(path))
            scales = np.ascontiguousarray(np.load(path.replace(SUFFIX, ".scales.npy")), "f4")
            speeds[name] = time_case(program, path, y, scales)
            peaks[name] = measure_memory(program, y, scales)
    print_table(f"The command on {FRAMES} frames with float32 scales, decode / encode; best of "
                f"{ROUNDS}.\nThe floor is dd moving the same files, plus the coding loop. Gains "
                "are in elapsed time,\nwhich includes the wait for the disk.", speeds)
    print_table(f"Peak MB of the command on {LONG} frames and two threads", peaks)


if __name__ == "__main__":
    main()
