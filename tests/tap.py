"""TAP for the Python tests: a script defines test_* functions and calls main()."""
import json
import os
import subprocess
import sys
import tempfile
import traceback
from pathlib import Path

SOURCE = Path(os.environ.get("SOURCE", Path(__file__).parent.parent)).resolve()
BUILD = Path(os.environ.get("BUILD", SOURCE)).resolve()
SHARED = Path(os.environ.get("SHARED", SOURCE.parent / "shared")).resolve()


class Skip(Exception):
    pass


def shared(name):
    """The path of data that is not part of the project, or a skip."""
    if not (SHARED / name).exists():
        raise Skip(f"no {name} in $SHARED")
    return SHARED / name


def numpy():
    """The NumPy module, or a skip."""
    try:
        import numpy
    except ImportError:
        raise Skip("NumPy is not installed")
    return numpy


def run(program, *arguments, status=0, **options):
    """Runs a built program (or any, given a whole path) and asserts its exit status."""
    options = {"capture_output": True, "text": True, "timeout": 600, **options}
    command = [str(BUILD / program), *map(str, arguments)]
    result = subprocess.run(command, **options)
    assert result.returncode == status, (command, result.returncode, result.stderr, result.stdout)
    return result


def ask(requests, *arguments):
    """The reference adapter's replies."""
    lines = "".join(json.dumps(request) + "\n" for request in requests)
    replies = run("bidipack-adapter", *arguments, input=lines).stdout.splitlines()
    assert len(replies) == len(requests)
    return [json.loads(reply) for reply in replies]


def main():
    """Runs each test in an empty folder of its own."""
    tests = [(name[5:].replace("_", " "), test)
             for name, test in vars(sys.modules["__main__"]).items() if name.startswith("test_")]
    failed = not tests
    print(f"1..{len(tests)}")
    for number, (name, test) in enumerate(tests, 1):
        with tempfile.TemporaryDirectory() as folder:
            os.chdir(folder)
            try:
                test()
                print(f"ok {number} - {name}", flush=True)
            except Skip as why:
                print(f"ok {number} - {name} # SKIP {why}", flush=True)
            except Exception:
                failed = True
                print(f"not ok {number} - {name}")
                for line in traceback.format_exc().splitlines():
                    print("#", line[:2000], flush=True)
            os.chdir(BUILD)
    sys.exit(failed)
