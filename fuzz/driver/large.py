"""Seeds that are large in each dimension, and in pairs of them. Every run replays these at
their full size, and fuzzing goes on from their tamed copies."""
import itertools
import random
from typing import Iterator, List, NamedTuple, Sequence

from . import recipes as r
from .fields import Seeds, numbers, signed, sized

MANY = 70_000  # past 16 bits
LONG = 1_100_000  # past 20 bits
TWO_BANDS = 4_300_000
ONLY_16_BITS = [r.table_group(slots=65536, offset=-32767)]
NO_ESCAPE = [r.table_group(slots=17, widths=[4001, 4191] * 8)]


class Frame(NamedTuple):
    streams: int
    passes: Sequence[bytes]
    groups: Sequence[bytes] = ()
    rounds: int = 1

    def plan(self, n: int) -> bytes:
        """Consecutive n go through the arrangements."""
        return r.plan(self.streams, self.passes, self.groups, rounds=self.rounds,
                      split=n % 2, layout=(n + 2) % 3, code=(n // 2 + 2) % 4)


def latent(count: int, first: int, span: int, n: int) -> bytes:
    """With one outlier, early, late or between, which a summary of some part alone would miss."""
    outlier = ([5, 2 * count - 7, count // 3][n % 3] % count, 63, 30_000 - n % 2 * 60_000)
    return r.one_pass(count, first=first, span=span, run=1 + n % 3 * 20, seed=n, narrow=n % 4 > 1,
                      listed=[outlier],
                      indexes=[r.UINT8_INDEXES, r.UINT32_INDEXES, r.INT32_INDEXES][n % 3])


def frames(n: int) -> List[Frame]:
    """Each takes some tens of milliseconds."""
    late_escape = [(MANY + 5, 0, -2**31), (0, 0, 2**31 - 1)]
    return [
        Frame(65536, [latent(131_071 + 65_536 * (n % 2), 8, 30, n)]),
        Frame(46_343 + n, [latent(46_341, 20, 40, n), latent(100_003, 0, 12, n)]),
        Frame(4099, [latent(300_007, 0, 20, n)]),
        Frame(1 + n % 3, [latent(200_003, 30, 34, n)]),
        Frame(300, [r.one_pass(MANY + 99, span=40, seed=n, listed=late_escape)]),
        Frame(64, [r.one_pass(MANY, span=600, run=1 + n % 2 * 99, seed=n)], [r.table_group(600)]),
        Frame(33, [r.one_pass(MANY, seed=n, narrow=True), r.one_pass(MANY, span=2, seed=n)],
              [*ONLY_16_BITS, r.table_group(slots=40_000, shape=r.RAGGED, offset=2**31 - 40_000)]),
        Frame(1 + n % 2, [r.one_pass(2 * MANY * (1 + n % 2), style=r.STRADDLING, seed=n),
                          r.one_pass(40, style=r.ONE_CODE, seed=65535)], NO_ESCAPE),
        Frame(16, [r.one_pass(16 * 600, first=50, style=r.STRADDLING, seed=n)]),
        Frame(9, [latent(11, 0, 64, n), r.one_pass(0)], rounds=300),
        Frame(257, [r.one_pass(3 * MANY, span=9, seed=n, listed=[
            (2 * MANY + 300, r.NO_SUCH_TABLE, 0), (777, r.NO_SUCH_TABLE, 0)])]),
    ]


def vast_frames(n: int) -> List[Frame]:
    """Each takes up to a second."""
    return [
        Frame(1031, [latent(TWO_BANDS, 0, 10, n)]),
        Frame(16, [latent(LONG + n, 0, 64, n)]),
        Frame(40, [r.one_pass(2 * MANY, span=MANY, seed=n)], [r.table_group(MANY, 4)]),
        Frame(2, [latent(1, 0, 64, n)], rounds=MANY),
    ]


def damage(n: int) -> bytes:
    """A flaw in one of the last streams, or else a changed byte."""
    return numbers(0, n, n % 4, n % 5, 0) + (b"" if n % 4 else numbers(1, 0, 2 * n + 2001, 16))


def frame_seeds() -> Seeds:
    yield "roundtrip", r.plan(3, [r.one_pass(6 * MANY, style=r.STRADDLING)], NO_ESCAPE)
    for n in range(6):
        engine, threads = n // 2, [0, 2, 0, 1, 6, 0][n]
        for i, frame in enumerate(frames(n)):
            manner = (i + n) % 4 + 4 * (i % 2) + (24 if (i + n) % 3 == 0 else 0)
            yield "engines", (numbers(engine, manner) + frame.plan(n + 2 * i)
                              + numbers(threads) + damage(n + i))
            if n < 2:
                yield "roundtrip", frame.plan(n + 2 * i)
            elif n < 4 or i < 2:
                yield "roundtrip", frame.plan(n + 2 * i) + numbers(n + i, (n + i) % 4, i % 3)
    for n, (engine, threads) in enumerate([(2, 0), (1, 3), (0, 0)]):
        for frame in vast_frames(n)[:4 - n]:
            yield "engines", (numbers(engine, 0) + frame.plan(n + 1)
                              + numbers(threads if frame.rounds == 1 else 0))
    yield "engines", numbers(2, 4) + frames(1)[0].plan(1) + numbers(1023)
    for frame in vast_frames(0)[1:]:
        yield "roundtrip", frame.plan(0)
    for i, frame in enumerate(frames(0)[:4]):
        yield "bounds", numbers(i % 2, i) + frame.plan(i) + damage(i)

    # A segment of more than 2^24 bytes.
    yield "engines", numbers(2, 0) + r.plan(2, [r.one_pass(
        8_500_000, narrow=True, indexes=r.NO_INDEXES, style=r.ONE_CODE, seed=999)], ONLY_16_BITS)
    yield "mixed", r.plan(1, [latent(MANY, 40, 20, 0)]) + numbers(0, 600_001)


def part_seeds() -> Seeds:
    for code, count in itertools.product(range(4), (257, 32_769, 65_535, 65_536)):
        for least, spread in ((1, 3), (1, 2**32 // count - 2000), (2**31 // count, 1)):
            yield "index", numbers(code, 0) + r.sizes(count, least, spread) + numbers(count * 77)
    for layout, run in itertools.product(range(2), (300, MANY, LONG)):
        carrying = r.state(b"\1", 2**32 - 5, 2**25, run)
        yield "sharing", numbers(layout) + 2 * carrying
    for kind, count in itertools.product(range(4), (257, MANY, LONG)):
        yield "scales", numbers(kind, count % 7 * kind, count, kind)
        yield "scales", numbers(kind, 0, min(count, 2 * MANY), kind, 300, 2**64 - 1)
    for length in (257, 32_769, 65_534, 65_535, 65_536, 65_537, 65_538):
        yield "tables", numbers(0, signed(2**31 - length + 2), length, 1, 1)
        yield "tables", numbers(0, signed(2**31 - length + 3), length, 1, 1)
        for steps in ((0, 5, -5), (0, 65_539 - length)):  # out of order early, and at the end
            yield "tables", numbers(0, 0, length, 1, 1, *map(signed, steps))
        yield "tables", numbers(1, signed(-length // 2), length, 0, 0x3FE << 52, 0x3FF << 52)
    for first, span, count in ((0, 2, LONG), (-9000, 30_000, LONG), (2**31 - 9, 300, MANY),
                               (-2**31, 65_000, 4 * MANY)):
        yield "tables", numbers(2, signed(first), span, MANY + 1, count, 1)
    yield "tables", numbers(3, 0, 0, 2 * MANY)


def files(n: int) -> List[bytes]:
    wide = [r.one_pass(2 * MANY + 1, span=MANY, seed=n)]
    return [
        r.file_plan(r.plan(1 + n % 2, [latent(MANY, 0, 3, n)], [r.table_group(3)]), MANY, step=1),
        r.file_plan(r.plan(40, [latent(300 * 99, 0, 64, n)]), 300, more_axes=62, step=7,
                    element=[r.INT8, r.UINT8, r.BOOL, r.FLOAT16][n % 4]),
        r.file_plan(r.plan(65536, [latent(4 * MANY, 9, 30, n)], code=n % 4), 2, step=20_000),
        r.file_plan(r.plan(5, wide, [r.table_group(MANY, 3)])),
        r.file_plan(r.plan(8, [r.one_pass(3 * MANY, span=200, indexes=r.UINT8_INDEXES)],
                           [*ONLY_16_BITS, r.table_group(199)]), 3),
        r.file_plan(r.plan(64, [latent(2 * LONG, 62, 2, n)], split=n % 2), 1, element=r.INT16),
    ]


def file_seeds() -> Seeds:
    written, intact, flipped, cut, longer, forged, capped, misinformed = range(8)
    for i in range(len(files(0))):
        yield "file", numbers(written) + files(i)[i] + numbers(i % 4)
        yield "file", numbers(intact) + files(0)[i] + numbers(4 * (i % 2))
        yield "file", numbers(capped) + files(1)[i] + numbers(3 + 32 * 5000)
    for i, trial in itertools.product((1, 2, 4), (flipped, cut, longer, forged, misinformed)):
        yield "file", numbers(trial) + files(trial)[i] + numbers(trial % 2, 999 * i, 15)
    yield "file", numbers(flipped) + files(0)[5] + numbers(0, 8 * 70_000)
    for element, misfit in ((r.INT8, 128), (r.UINT8, 256), (r.INT16, -32769), (r.UINT16, 65536),
                            (r.UINT32, -1), (r.BOOL, 2), (r.FLOAT16, 2049), (r.FLOAT32, 2**24 + 1)):
        for narrow in {False, abs(misfit) < 2**15}:
            planned = r.plan(4, [r.one_pass(68 * 1024, first=20, narrow=narrow)])
            yield "file", numbers(written) + r.file_plan(planned, element=element, misfit=misfit)
    for n, (count, tenths_of_permille) in enumerate([(MANY, 100), (3 * MANY, 5000), (LONG, 2000),
                                                     (MANY, 1), (3 * MANY, 30), (MANY, 50_000)]):
        planned = r.plan(1, [latent(count, 30, 30, n)], layout=n % 3, code=n % 4)
        yield "file", numbers(written) + r.file_plan(planned, 3) + numbers(8, tenths_of_permille)

    one_byte, contents, short, stretches = range(4)
    yield "salvage", files(0)[0] + numbers(one_byte, 0, 66_000, 0, 4)
    for i, way in ((1, 0), (2, 3), (4, 1)):
        for place in (0, 1, 99_999, 2**40):
            yield "salvage", files(way)[i] + numbers(one_byte, way, i % 2 * 270, place, 127)
        yield "salvage", files(way)[i] + numbers(contents, way, 1, 0, 777, 1, 1, 5, 1)
        yield "salvage", files(way)[i] + numbers(short, way, 99)
        yield "salvage", files(way)[i] + numbers(stretches, way, 0, 0, 0, 99, 255)
    long_frames = r.plan(8, [r.one_pass(LONG, indexes=r.NO_INDEXES)], ONLY_16_BITS)
    yield "salvage", r.file_plan(long_frames, 2) + numbers(one_byte, 0, 0, 1, 4)
    yield "claims", numbers(0, 20, 0, 18, 0, 0, 0, 1, 0, 2**19, 3, 1, 0x80)


def arrays(choose: random.Random) -> Iterator[bytes]:
    """Each type, in more than one piece, with and without a late value that is no int32."""
    for element in range(r.BFLOAT16 + 1):
        axes = choose.choice([(2 * MANY + 1,), (3, 47_001), (MANY + 1, 2), (7, 11, 1, 13, 150)])
        yield (numbers(element, element % 2) + r.shape(*axes)
               + r.values(element * 4, 77 if choose.random() < 0.5 else None))


def container_seeds() -> Seeds:
    choose = random.Random(1)
    for target in ("npy", "npz", "safetensors"):
        sound = numbers(0, 0) if target == "npy" else numbers(0)
        second = b"" if target == "npy" else numbers(1)
        for integers in range(2):
            for n, array in enumerate(arrays(choose)):
                yield target, (sound + array + second + r.form(choose.random() < 0.4, n % 3 == 0)
                               + numbers(integers + 2, n % 2 * 999, choose.randrange(3) + 3 * 4000))
        small = numbers(r.INT16, 0) + r.shape(2, *[1] * 62, 3) + r.values() + second
        for padding, fillers in ((300, 300), (33_000, 0), (MANY, 0), (999_000, 0), (0, 65_000)):
            yield target, sound + small + r.form(padding=padding, fillers=fillers)
        yield target, (sound + numbers(r.INT64, 1) + r.shape(1500, 1500) + r.values() + second
                       + r.form(target == "npy", True) + numbers(1, 0, 1))
    for axes, supply in (((5, 3, 290_000), 2), ((MANY, 61), 0)):
        yield "npy", (numbers(0, 0, r.FLOAT64, 0) + r.shape(*axes) + r.values(3) + r.form(True)
                      + numbers(0, 999_999, supply))
    for element, supply in ((r.UINT8, 1), (r.BFLOAT16, 1), (r.INT32, 2)):
        yield "npy", numbers(1, element, 1, LONG, element == r.UINT8, 0, 0, 1, 99, supply)
    yield "npy", numbers(1, r.INT64, 0, LONG, 0, 3, 0, 0, 0, 1)


def tool_seeds() -> Seeds:
    for origin, (count, slots) in itertools.product(range(3), ((MANY, 3), (2, 65536), (600, 300))):
        yield "table_file", (numbers(origin, count % 7, 0) + r.tables([r.table_group(count, slots)])
                             + r.form(deflated=slots == 3))
    for n, (rows, columns) in enumerate([(MANY, 1), (2, MANY), (300, 300), (MANY, 2), (LONG, 1)]):
        for spoilt in range(1 + (rows < LONG)):
            style = numbers([0, 1, 128 + 12, 64 + 32 + 26, 0][n], n, n % 3, 0, n % 2 == 0, 1)
            yield "text", sized(style) + numbers(rows - 1, columns - 1, 0, 0, spoilt, 1)
    for n, axes in enumerate([(2, MANY, 3), (3, 2, MANY), (MANY, 2, 2), (2, 300, 40, 50)]):
        for relation, kept in ((0, 0), (1, 1), (1, 2), (1, 5), (2, 0)):
            yield "broadcast", (numbers(relation, [r.UINT8, r.INT16, r.INT32, r.INT64][n], 0)
                                + r.shape(*axes) + numbers(*[kept, 0] * (relation == 1), kept % 2))
    for manner, count in ((0, MANY), (1, LONG), (2, LONG + MANY)):
        yield "save", (numbers(manner, r.INT64, 0) + r.shape(count) + r.values()
                       + numbers(30_000, 9))


def seeds() -> Seeds:
    return itertools.chain(frame_seeds(), part_seeds(), file_seeds(), container_seeds(),
                           tool_seeds())
