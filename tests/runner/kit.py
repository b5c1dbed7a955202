"""What the runner's tests share: vector files, adapters to order, and reports read back."""
import json
import sys
import textwrap
from pathlib import Path

import tap

CONFORM = tap.BUILD / "bidipack-conform"
REFERENCE = [tap.BUILD / "bidipack-adapter"]
PYTHON = [sys.executable, "-S", "-u"]
TABLE = {"offset": 0, "cdf": [0, 20000, 40000, 65000, 65536]}

WRAPPER = """\
import json, os, subprocess, sys, time
reference = subprocess.Popen([{reference!r}], stdin=-1, stdout=-1)
for line in sys.stdin.buffer:
    reference.stdin.write(line)
    reference.stdin.flush()
    request, reply = json.loads(line), json.loads(reference.stdout.readline())
    op = request["op"]
    if op == "hello":
{hello}
    else:
{body}
    if not isinstance(reply, bytes):
        reply = json.dumps(reply).encode() + b"\\n"
    sys.stdout.buffer.write(reply)
    sys.stdout.flush()
"""


def adapter(body="pass", hello="pass"):
    """The reference, but for code that may change `reply` to other JSON or to bytes."""
    body, hello = (textwrap.indent(textwrap.dedent(code), " " * 8) for code in (body, hello))
    script = WRAPPER.format(reference=str(REFERENCE[0]), body=body, hello=hello)
    Path("adapter.py").write_text(script)
    return [*PYTHON, "adapter.py"]


def shell(script, ops=("bounded.encode", "rtc.encode")):
    """An adapter that greets properly and then runs a shell script."""
    hello = json.dumps({"name": "sh", "protocol": 1, "ops": ops})
    return ["sh", "-c", f"read line; echo '{hello}'; {script}"]


def bounded(count):
    return [{"op": "bounded.encode", "n": n, "u": 100} for n in range(count)]


def vectors(requests, name="vectors.json", ids=None):
    """Saves the requests, with the reference's replies, as v0, v1 and so on."""
    entries = [{"id": ids[n] if ids else f"v{n}", "about": "A test.", "clauses": ["BITS-3"],
                "paper": True, "request": request, "reply": reply}
               for n, (request, reply) in enumerate(zip(requests, tap.ask(requests)))]
    Path(name).write_text(json.dumps({"format": 1, "layer": "test", "vectors": entries}))
    return ["--vectors", name]


def recipes():
    return json.loads((tap.SOURCE / "vectors/golden/large.recipes").read_text())["vectors"]


def golden():
    """Those from recipes too, without their bytes."""
    files = sorted((tap.SOURCE / "vectors/golden").glob("*.json"))
    return [vector for file in files
            for vector in json.loads(file.read_text()).get("vectors", [])] + recipes()


def is_quick(vector):
    return vector.get("size", 0) <= 4096


def conform(*arguments, status=0, **options):
    return tap.run(CONFORM, *arguments, status=status, **options)


def report(flags, command, status=0):
    return json.loads(conform("--format", "json", *flags, "--", *command, status=status).stdout)


def verdicts(flags, command, status=1):
    return [result["verdict"] for result in report(flags, command, status)["results"]]


def judged(pairs, flags=(), status=1):
    """The result for each pair of a request and the reply that an adapter gives to it."""
    Path("replies.json").write_text(json.dumps([reply for _, reply in pairs]))
    command = adapter("reply = replies[request['case']]",
                      hello="replies = json.load(open('replies.json'))")
    requests = [{**request, "case": n} for n, (request, _) in enumerate(pairs)]
    results = report([*vectors(requests), "--give-up", 0, *flags], command, status)["results"]
    return sorted(results, key=lambda result: int(result["id"][1:]))
