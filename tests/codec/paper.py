"""The codec against the design's worked examples, the paper's own programs and spec/example.md."""
import itertools
import json
import random
import re

import tap


def test_the_shared_examples_are_reproduced():
    examples = [json.loads(line) for line in tap.shared("examples.jsonl").read_text().splitlines()]
    assert examples
    for example, reply in zip(examples, tap.ask([example["request"] for example in examples])):
        if "error" in example["reply"]:
            assert "error" in reply, example
        else:
            assert reply == example["reply"], example


class Printed:
    """The appendix's programs, run out of paper.tex."""

    def __init__(self):
        listings = re.findall(r"\\begin{lstlisting}(.*?)\\end{lstlisting}",
                              tap.shared("paper.tex").read_text(), re.S)
        self.bits = []
        self.names = {"pack_bit": self.bits.append, "unpack_bit": lambda: self.bits.pop(0)}
        exec("\n".join(listings), self.names)

    def write(self, function, *arguments):
        self.bits.clear()
        self.names[function](*arguments)
        return "".join(map(str, self.bits))

    def read(self, bits, count, bound):
        self.bits[:] = map(int, bits)
        sizes = self.names["RTC_decode"](count, bound)
        assert not self.bits
        return sizes


def test_pack_gives_the_printed_bits():
    printed = Printed()
    cases = [(n, u) for u in range(1, 70) for n in range(u)] + [(2**52, 2**53 - 1)]
    replies = tap.ask([{"op": "bounded.encode", "n": n, "u": u} for n, u in cases])
    assert [reply["bits"] for reply in replies] == [printed.write("pack", *case) for case in cases]


def test_rtc_gives_the_printed_bits_and_the_printed_decoder_reads_ours():
    printed = Printed()
    draw = random.Random(1)
    cases = [(list(sizes), bound) for count, bound in [(2, 17), (4, 7), (8, 3)]
             for sizes in itertools.product(range(bound), repeat=count)]
    cases += [([draw.randrange(2**k // 3, 2**k) for _ in range(2**(k % 9 + 1))], 2**k)
              for k in range(2, 50)]
    replies = tap.ask([{"op": "rtc.encode", "sizes": b, "bound": bound} for b, bound in cases])
    for (sizes, bound), reply in zip(cases, replies):
        assert printed.read(reply["bits"], len(sizes), bound) == sizes
        if min(sizes) < max(sizes) or max(sizes) == 0:
            assert reply["bits"] == printed.write("RTC_encode", len(sizes), sizes, bound), sizes


def fails(function, *arguments):
    try:
        function(*arguments)
    except IndexError:
        return True
    return False


def test_the_errata_in_the_printed_programs_are_real():
    printed = Printed()
    assert fails(printed.read, printed.write("RTC_encode", 4, [5, 5, 5, 5], 16), 4, 16)
    assert fails(printed.read, printed.write("RTC_encode", 1, [5], 16), 1, 16)
    assert printed.write("pack", 16, 16) == printed.write("pack", 15, 16)


def test_the_worked_example_of_the_specification():
    page = (tap.SOURCE / "spec/example.md").read_text()
    given = {name: values.split() for name, values in re.findall(r"^    (\w+) +(.*)$", page, re.M)}
    symbols = [int(value) for value in given["symbols"]]
    table = {"offset": int(given["offset"][0]), "cdf": [int(value) for value in given["cdf"]]}
    frame = {"op": "frame.encode", "layout": "fr", "index": "rtc", "split": "interleaved",
             "streams": 4, "tables": [table],
             "passes": [{"symbols": symbols, "indexes": [0] * len(symbols)}]}
    assert tap.ask([frame]) == [{"hex": "".join(given["frame"])}]

    last_states = r"^\| \d \| 1[2-5] \| \S+ \| `(\w+)` \| `(\w+)` \| (?:`(\w+)` )?\|$"
    rows = re.findall(last_states, page, re.M)
    states = [{"low": int(low, 16), "range": int(width, 16), "body": body}
              for low, width, body in rows]
    joins = tap.ask([{"op": "join", "layout": "fr", "forward": states[k], "backward": states[k + 1]}
                     for k in (0, 2)])
    assert "".join(given["frame"][2:]) == joins[0]["hex"] + joins[1]["hex"]

    file = {**frame, **frame["passes"][0], "op": "file.encode", "type": "int8", "shape": [16],
            "sequence": False, "streams": [4]}
    fields = re.findall(r"^\| `([0-9a-f ]+)` \|", page.split("## The same frame")[1], re.M)
    mixed = {"op": "mixed.encode", "tables": [table], "symbols": [1, 0, 0], "indexes": [0] * 3,
             "raw": "110"}
    assert tap.ask([file, mixed]) == [{"hex": "".join(fields).replace(" ", "")}, {"hex": "db"}]


tap.main()
