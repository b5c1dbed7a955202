"""bidipack paper, plan and make figures, against the paper's own numbers."""
import functools
import json
import math
import os
import shutil
from pathlib import Path
from xml.etree import ElementTree

import tap
from kit import refused, tool


@functools.cache
def report():
    return json.loads(tool("paper", "--json").stdout)


def planned(*flags):
    return json.loads(tool("plan", "--json", *flags).stdout)


def test_table_ii_is_within_three_hundredths_of_a_bit_and_one_point():
    uni, fb, fr = report()["termination"]
    for row, bits in (uni, 4.56), (fb, 2.77), (fr, 1.78):
        assert abs(row["extra_bits"] - bits) < 0.03, row
    assert abs(fb["share_percent"] - 45) < 1 and abs(fr["share_percent"] - 69) < 1
    # A shared byte saves each of its two streams 4 bits.
    assert math.isclose(uni["extra_bits"] - fr["extra_bits"], 4 * fr["share_percent"] / 100)


def test_table_iii_follows_from_it():
    rows = [(row["alpha"], round(row["beta"], 2)) for row in report()["overhead"]]
    assert rows == [(0, 4.57), (1 / 8, 0.82), (1 / 16, 0.53), (1 / 16, 0.41)]
    fr = report()["termination"][2]["extra_bits"]
    assert math.isclose(report()["overhead"][3]["beta"], (3 + 2 * fr) / 16)


def test_redundancy_is_above_the_entropy_of_equation_19():
    points = report()["redundancy"]
    assert {point["log2_mean"] for point in points} == set(range(4, 21))
    for point in points:
        sigma, log2_mean = point["sigma"], point["log2_mean"]
        entropy = (log2_mean + math.log2(sigma * math.log(2) * math.sqrt(2 * math.e * math.pi))
                   - math.log(2) * sigma**2 / 2)
        assert math.isclose(point["estimate"], log2_mean + 2 - entropy)
        assert 0 < point["rtc"] < min(point["bic"], point["gamma"], 1.5), point
        # Eq. 5 is within a bit of 2 log2(b), whose mean eq. 18 gives.
        assert abs(point["gamma"] + entropy - 2 * log2_mean + math.log(2) * sigma**2) < 1


def test_the_results_page_has_todays_table_ii():
    page = (tap.SOURCE / "docs/results.md").read_text()
    for row, paper in zip(report()["termination"], (4.56, 2.77, 1.78)):
        assert f"| `{row['layout']}` | {paper} | {row['extra_bits']:.3f} |" in page


def test_a_figure_outside_its_tolerance_fails():
    assert report()["passed"]
    lines = tool("paper", "--seed", 2, "--tolerance", 10, status=1).stdout.splitlines()
    assert max(map(len, lines)) <= 80
    rows = [line.split() for line in lines if "+-" in line and line.endswith(("ok", "FAILED"))]
    for *_, paper, ours, tolerance, verdict in rows:
        miss = abs(float(ours) - float(paper)) - float(tolerance[2:])
        assert abs(miss) < 0.002 or (verdict == "FAILED") == (miss > 0), (paper, ours)
    assert {row[-1] for row in rows} == {"ok", "FAILED"}
    assert any("share a byte" in line and "FAILED" in line for line in lines)


def test_plan_gives_equation_1_with_table_iii():
    for layout, index, alpha, beta in [("uni", "i32", 0, 4.57), ("uni", "rtc", 1 / 8, 0.82),
                                       ("fb", "rtc", 1 / 16, 0.53), ("fr", "rtc", 1 / 16, 0.41)]:
        plan = planned("--bytes", 16384, "--streams", 64, "--layout", layout, "--index", index)
        assert abs(plan["overhead_bytes"] / 64 - (alpha * 8 + beta)) < 0.005
        assert math.isclose(plan["overhead_percent"], 100 * plan["overhead_bytes"] / 16384)


def test_plan_finds_the_last_count_and_the_first_size_that_fit():
    def overhead(size, streams):
        return planned("--bytes", size, "--streams", streams)["overhead_percent"]

    for percent in 0.05, 1, 20:
        streams = planned("--bytes", 250000, "--max-overhead", percent)["streams"]
        assert overhead(250000, streams) <= percent
        assert streams == 65536 or percent < overhead(250000, streams + 1)
        size = planned("--streams", 100, "--max-overhead", percent)["bytes"]
        assert overhead(size, 100) <= percent < overhead(size - 1, 100)
    assert planned("--streams", 1)["bytes"] == 81  # spec/errata.md
    assert tool("plan", "--bytes", 25000).stdout.startswith("At most 310 streams")


def test_plan_refuses_what_has_no_answer():
    refused("plan", saying="give --bytes", status=2)
    refused("plan", "--bytes", 9, "--streams", 2, "--max-overhead", 1, saying="two of", status=2)
    refused("plan", "--bytes", 0, saying="whole number", status=2)
    refused("plan", "--bytes", 9, "--streams", 10, saying="a byte for each stream")
    refused("plan", "--bytes", 16, saying="even one stream needs 4.12")
    refused("plan", "--streams", 64, "--max-overhead", "1e-30", saying="more bytes than a frame")


def test_the_figures_are_drawn_without_the_shared_latents():
    if not (shutil.which("gnuplot") and shutil.which("jq")):
        raise tap.Skip("gnuplot or jq is not installed")
    tap.run(tap.SOURCE / "docs/figures/draw", tap.BUILD / "bidipack", "out",
            env={**os.environ, "SHARED": "absent"})
    kept = sorted(path.name for path in (tap.SOURCE / "docs/figures").glob("*.svg"))
    assert kept and kept == sorted(path.name for path in Path("out").iterdir())
    for name in kept:
        assert len(list(ElementTree.parse(f"out/{name}").iterfind(".//{*}path"))) > 20, name
    assert "generated_mid" in Path("out/sizes.svg").read_text()


tap.main()
