"""pack() and unpack(), against exact intervals."""
import random
from fractions import Fraction

import tap
from kit import bidipack, refused

State = bidipack.State


def fraction(data):
    return Fraction(int.from_bytes(data, "big"), 256**len(data))


def draw_state(draw):
    bits = draw.choice([8, 9, 31, 32, 63, 64, 64])
    width = draw.choice([1, 2**bits, draw.randint(1, 2**bits)])
    return State(bytearray([draw.randrange(250), *draw.randbytes(draw.randrange(3))]),
                 draw.randrange(2**(bits + 1) - width + 1), width, bits,
                 draw.choice([None, 0, 254]), draw.randrange(3))


def test_each_stream_reads_as_a_number_inside_its_interval():
    draw = random.Random(1)
    for _ in range(200):
        options = {"layout": draw.choice(["uni", "fb", "fr"]), "index": draw.choice(["i32", "rtc"])}
        streams = [draw_state(draw) if draw.random() < 0.8 else draw.randbytes(3)
                   for _ in range(draw.randint(1, 5))]
        frame = bidipack.pack(iter(streams), **options)
        for stream, data in zip(streams, bidipack.unpack(frame + b"?", len(streams), **options)):
            if isinstance(stream, bytes):
                assert data.startswith(stream)
                continue
            held = [] if stream.held is None else [stream.held]
            before = stream.body + bytes(held + [255] * stream.pending)
            point = (fraction(data) - fraction(before)) * 256**len(before) * 2**stream.bits
            assert stream.low <= point < stream.low + stream.range, stream


def test_padding_is_zeros():
    assert bidipack.unpack(bidipack.pack([b"ab", b"c"], layout="fb"), 2, padding=2,
                           layout="fb") == [b"abc\0\0", b"cba\0\0"]


def test_numbers_that_do_not_fit_are_refused_and_never_cut():
    for state, status in [(State(b"", 0, 0, 64), "RANGE"), (State(b"", 0, 2**64 + 1, 64), "RANGE"),
                          (State(b"", 2**65, 1, 64), "LOW"), (State(b"", -1, 1), "LOW"),
                          (State(b"", 0, 1, 2**32 + 8), "BITS")]:
        error = refused("at stream 1", bidipack.pack, [b"a", state])
        assert (error.status, error.clause, error.stream) == ("BDP_ERR_STATE_" + status, "OWN-1", 1)
    refused("held", bidipack.pack, [State(b"", 0, 1, held=256)])
    refused("pending", bidipack.pack, [State(b"", 0, 1, pending=-1)])
    refused("takes bytes", bidipack.pack, b"ab")
    refused("FRAME-1", bidipack.pack, [])
    frame = bidipack.pack([b"abc"])
    refused("FRAME-4", bidipack.unpack, frame[:-1], 1)
    refused("FRAME-1", bidipack.unpack, frame, 2**32 - 1)
    refused("padding", bidipack.unpack, frame, 1, padding=-1)


tap.main()
