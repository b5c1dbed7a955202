"""bidipack compare and inspect --svg, against files that were really written."""
import json
import math
import re
import statistics
from xml.etree import ElementTree

import tap
from kit import forge_example, inspected, refused, sample, save, tool, write

SCALES = "--scales", "demo.scales.npy"


def compared(*arguments):
    return json.loads(tool("compare", "--json", *arguments).stdout)["rows"]


def drawn(*arguments):
    """The picture's shapes below its legend, as (class, every x of the outline)."""
    picture = ElementTree.fromstring(tool("inspect", "--svg", *arguments).stdout)
    shapes = [(path.get("class"), path.get("d")) for path in picture.iterfind(".//{*}path")]
    return [(style, [float(x) for x in re.findall(r"[MHL]([\d.]+)", outline)])
            for style, outline in shapes if float(re.match(r"\S+ ([\d.]+)", outline)[1]) > 80]


def test_each_figure_is_that_of_the_encoded_file():
    latents = *sample("--shape", "3,16,12,12", "--rate", "high"), "--frames"
    rows = compared(*latents, "--streams", "7,32")
    assert len({(row["streams"], row["split"], row["layout"]) for row in rows}) == 12
    for row in rows:
        flags = [f"--{key}={row[key]}" for key in ("streams", "split", "layout")]
        for index in "i32", "gamma", "rtc", "bic":
            tool("encode", *latents, *flags, "--index", index, "-o", "y.bdp")
            report, cost = inspected("y.bdp", *SCALES), row["indexes"][index]
            file = report["file"]
            assert math.isclose(cost["overhead_percent"], file["overhead_percent"])
            assert math.isclose(cost["index_percent"],
                                100 * file["index_bytes"] / file["segment_bytes"])
            assert math.isclose(cost["bits_per_entry_point"] * 3 * row["entry_points"],
                                8 * file["index_bytes"])
        frames = [frame["segments"] for frame in report["frames"]]
        assert row["segment_sizes"] == [segment["bytes"] for frame in frames for segment in frame]
        streams = [[stream["bytes"] for segment in frame for stream in segment["streams"]]
                   for frame in frames]
        assert math.isclose(row["largest_stream_ratio"],
                            statistics.mean(max(s) / statistics.mean(s) for s in streams))


def test_the_computed_indexes_and_the_entropy():
    # Each symbol costs a byte, or nothing; with their terminators the sizes are 11, 2, 7, 5.
    table = write("t.json", [{"offset": 0, "cdf": [0, 250, 65536, 65536]}])
    symbols = write("y.txt", " ".join("0 " * n + "1 " * (10 - n) for n in (10, 1, 6, 4)))
    row, = compared(symbols, "--tables", table, "--streams", 4, "--layout=uni", "--split=blocks")
    assert row["segment_sizes"] == [11, 2, 7, 5]
    assert row["indexes"]["dcvc"]["bits_per_entry_point"] == 3 * 32 / 4
    # From the mean of 6, the differences -5, 4 and -1 take 7, 7 and 3 bits: 3 bytes.
    assert row["indexes"]["jpeg-ai"]["bits_per_entry_point"] == 24 / 4
    assert math.isclose(row["largest_segment_ratio"], 11 / 6.25)
    sigma = statistics.stdev(map(math.log2, row["segment_sizes"]))
    mean = statistics.geometric_mean(row["segment_sizes"]) * 2**(math.log(2) * sigma**2 / 2)
    assert math.isclose(row["entropy_bits"], -math.log(2) * sigma**2 / 2 + math.log2(
        mean * sigma * math.log(2) * math.sqrt(2 * math.e * math.pi)))


def test_jpeg_ai_on_many_sizes():
    for row in compared(*sample("--shape", "24,16,16"), "--streams", "1,2,9,200"):
        sizes = row["segment_sizes"]
        differences = [sum(sizes) // len(sizes) - size for size in sizes[:-1]]
        bits = sum(2 * abs(difference).bit_length() + 1 for difference in differences)
        cost = row["indexes"]["jpeg-ai"]["bits_per_entry_point"] * len(sizes)
        assert round(cost) == math.ceil(bits / 8) * 8
        assert (row["entropy_bits"] is None) == (len(sizes) == 1)


def test_the_table_fits_80_columns_whatever_the_figures():
    for latents in sample(), [write("y.txt", "0 0 0")]:
        text = tool("compare", *latents, "--streams", "1,64,65536").stdout
        assert max(map(len, text.splitlines())) <= 80 and not re.search(r"\b(nan|inf)\b", text)
    row, = compared(*sample(), "--streams=64", "--layout=fb", "--split=blocks", "--index=bic")
    text = tool("compare", *sample(), "--streams=64", "--layout=fb", "--split=blocks",
                "--index=bic").stdout
    cost = row["indexes"]["bic"]
    assert list(row["indexes"]) == ["bic"] and re.findall(r"^  bic +(\S+)$", text, re.M) == [
        f"{cost['bits_per_entry_point']:.2f}", f"{cost['index_percent']:.4f}",
        f"{cost['overhead_percent']:.4f}"]


def test_compare_refuses():
    for counts in "0", "8,", "8,,9", "65537", "8-64", "1," * 64 + "1":
        refused("compare", "absent.npy", "--streams", counts, saying="--streams takes", status=2)
    table = write("t.json", {"offset": 0, "cdf": [0, 250, 65536, 65536]})
    refused("compare", write("y.txt", "0 1 7"), "--tables", table, saying="value 7 at [2]")
    refused("compare", save("y.npy", tap.numpy().zeros((0, 4), "i2")), saying="no symbols")


def test_interleaving_beats_the_papers_best_on_the_shared_latents():
    # The overhead that a prototype of the format gave, in bytes.
    for name, *wanted in [("jpegai_bridge", 53, 38), ("jpegai_crowd", 64, 47),
                          ("small_mid_pier", 66, 54), ("small_high_crowd", 71, 63)]:
        rows = compared(tap.shared(f"latents/{name}.symbols.npy"), "--streams=64", "--layout=fr",
                        "--scales", tap.shared(f"latents/{name}.scales.npy"))
        blocks, interleaved = (row["indexes"]["rtc"]["overhead_bytes"] for row in rows)
        assert abs(blocks - wanted[0]) < 6 and abs(interleaved - wanted[1]) < 6, name
        assert 0.1 < 1 - interleaved / blocks < 0.3, name
        assert rows[1]["largest_segment_ratio"] < 1.15, name


def test_the_map_of_the_specifications_frame_is_to_scale():
    shapes = drawn(forge_example())
    left = min(min(xs) for _, xs in shapes)
    byte = (max(max(xs) for _, xs in shapes) - left) / 7

    def places(wanted):
        """From the back of each shape to its point, in bytes."""
        return [(round((xs[0] - left) / byte), round((xs[min(2, len(xs) - 1)] - left) / byte))
                for style, xs in shapes if style == wanted]

    assert places("index") == [(0, 2)] and places("entry") == [(2, 2), (4, 4)]
    # Stream 1 is nothing but the shared byte.
    assert places("shared") == [(3, 4)]
    assert places("forward") == [(2, 3), (4, 6)] and places("backward") == [(7, 6)]


def test_the_map_shows_every_segment_and_shared_byte():
    latents = *sample("--shape", "2,24,16,16"), "--frames"
    for streams, layout in (1, "fr"), (5, "fb"), (64, "uni"), (2000, "fr"):
        tool("encode", *latents, "--streams", streams, "--layout", layout, "-o", "y.bdp")
        frame = inspected("y.bdp", *SCALES)["frames"][1]
        styles = [style for style, _ in drawn("y.bdp", *SCALES, "--frame", 1)]
        assert styles.count("entry") == len(frame["segments"])
        assert styles.count("shared") == frame["shared_bytes"]
        assert {style for style, _ in drawn("y.bdp")} == {"index", "segment", "entry"}
    refused("inspect", "y.bdp", "--svg", "--json", saying="not both", status=2)
    tool("encode", save("none.npy", tap.numpy().zeros((0, 4), "i2")), "--frames", "-o", "y.bdp")
    refused("inspect", "y.bdp", "--svg", saying="no frame")


tap.main()
