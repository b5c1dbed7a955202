"""Vectors from recipes: the golden ones, how far they go, and those at a device's limits."""
import json
from pathlib import Path

import tap

GOLDEN = tap.SOURCE / "vectors/golden"
RECIPES = GOLDEN / "large.recipes"
PAGE = tap.SOURCE / "docs/quantities.md"
STUBS = json.loads(RECIPES.read_text())["vectors"]

# Every other quantity must pass 2^21.
LOWER_AIMS = {
    # The most that the specification allows.
    "sizes in a tree": 2**16, "padding leaves": 2**15 - 1, "sizes in an index alone": 2**16,
    "slots in a table": 2**16, "a slot that is coded": 2**16 - 2, "empty slots in a row": 2**15,
    "streams": 2**16, "segments": 2**16, "axes": 64, "the stream of a fault": 2**16 - 1,
    # Each takes many symbols, or many bytes of text.
    "tables": 2**16, "a table index": 2**16, "slots in all tables": 2**20, "passes": 2**16,
    "bytes in the header block": 2**20, "frames": 2**16, "escapes in a stream": 2**16,
    "rows of more than 16 streams": 2**16, "`FF` in a row that no carry reaches": 2**16,
    "`FF` in a row before a terminator": 2**16,
    "bytes that a carry runs through, in a mixed segment": 2**16,
    "the place of a fault in its list": 2**16, "the byte of a fault": 2**16,
}

# No file has these, or none within the lowest output cap.
BEYOND_FILES = ("passes", "bytes in a stream before a pass", "rows of more than 16 streams",
                "bytes that a carry runs through, in a mixed segment")


def conform(*flags, status=0):
    return tap.run("bidipack-conform", *flags, "--", tap.BUILD / "bidipack-adapter", status=status)


def test_the_recipes_and_their_page_regenerate_byte_for_byte():
    tap.run("vectors/renew-recipes", GOLDEN, "recipes", "page")
    assert Path("recipes").read_bytes() == RECIPES.read_bytes(), "run `make golden`"
    assert Path("page").read_text() == PAGE.read_text(), "run `make golden`"
    assert RECIPES.stat().st_size < 1_000_000


def quantities():
    """Each row's name, its clause, and its values in encoding, in decoding and in a file."""
    rows = [[cell.strip() for cell in line.split("|")[1:-1]]
            for line in PAGE.read_text().splitlines() if line.startswith("| ")][1:]
    return [(name, clause, *(int(cell.replace(",", "") or 0) for cell in cells))
            for name, clause, *cells in rows]


def test_every_quantity_reaches_its_aim():
    assert LOWER_AIMS.keys() <= {row[0] for row in quantities()}
    for name, clause, encoding, decoding, _ in quantities():
        aim = LOWER_AIMS.get(name, 2**21)
        assert encoding >= aim or name in ("the stream of a fault", "the byte of a fault"), name
        assert decoding >= aim or clause in ("TERM-8", "GAUSS-2"), name


def test_an_entry_point_passes_what_float32_holds():
    assert {row[0]: row[3] for row in quantities()}["the start of a segment"] > 2**24


def test_what_a_file_can_hold_passes_16_bits_in_a_file():
    for name, clause, _, _, in_a_file in quantities():
        if clause.split("-")[0] in ("TAB", "AC", "FRAME", "FILE") and name not in BEYOND_FILES:
            assert in_a_file >= min(LOWER_AIMS.get(name, 2**16), 2**16), name


def test_a_follower_stands_straight_after_what_it_follows():
    pairs = [(before["id"], stub["follows"])
             for before, stub in zip(STUBS, STUBS[1:]) if "follows" in stub]
    assert len(pairs) > 100 and all(before == followed for before, followed in pairs)


def test_a_damaged_recipe_is_not_blamed_on_the_implementation():
    stub = next(stub for stub in STUBS if stub["id"] == "frame.decode/20-streams-ragged")
    Path("set").mkdir()
    Path("set/gaussian.json").write_bytes((GOLDEN / "gaussian.json").read_bytes())
    for change, status, cause in (({}, 0, ""), ({"seed": 1001}, 2, "does not give the digest"),
                                  ({"streams": 0}, 2, '"streams" must be from 1 to 65536'),
                                  ({"draw": "odd"}, 2, 'unknown draw "odd"')):
        changed = {**stub, "recipe": {**stub["recipe"], **change}}
        Path("set/large.recipes").write_text(json.dumps({"format": 1, "vectors": [changed]}))
        assert cause in conform("--vectors", "set", "--id", stub["id"], status=status).stderr


tap.main()
