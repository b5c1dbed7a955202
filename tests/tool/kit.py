"""What the tests of the bidipack command share."""
import json
import resource
import subprocess
import zlib
from pathlib import Path

import tap

PROGRAM = tap.BUILD / "bidipack"

# The frame that spec/example.md works through, with its table and symbols.
EXAMPLE_TABLE = {"offset": -1, "cdf": [0, 9000, 52000, 64000, 65536]}
EXAMPLE_SYMBOLS = [1, 0, 0, 0, 1, 0, 2, 0, 0, -1, 0, -1, 1, -1, 0, 0]
EXAMPLE_FRAME = bytes.fromhex("e8 00 f6 dc c7 d5 bc")


def tool(*arguments, **options):
    return tap.run("bidipack", *arguments, **options)


def refused(*arguments, saying, status=1, **options):
    """Asserts that a call fails with all these words, and makes no file."""
    before = set(Path().iterdir())
    result = tool(*arguments, status=status, **options)
    for words in [saying] if isinstance(saying, str) else saying:
        assert words in result.stderr, (words, result.stderr)
    assert set(Path().iterdir()) == before


def encoded(*arguments, **options):
    return tool("encode", *arguments, "-o", "-", text=False, **options).stdout


def inspected(*arguments):
    return json.loads(tool("inspect", "--json", *arguments).stdout)


def save(name, array):
    tap.numpy().save(name, array)
    return name


def write(name, contents):
    if not isinstance(contents, (bytes, str)):
        contents = json.dumps(contents)
    Path(name).write_bytes(contents.encode() if isinstance(contents, str) else contents)
    return name


def round_trip(symbols, *flags, side=()):
    """The array that comes back from y.bdp, which this writes."""
    tool("encode", symbols, *flags, *side, "-o", "y.bdp")
    tool("decode", "y.bdp", *side, "-o", "back.npy")
    return tap.numpy().load("back.npy")


def assert_same(got, wanted):
    assert got.dtype == wanted.dtype.newbyteorder("="), (got.dtype, wanted.dtype)
    assert got.shape == wanted.shape and (got == wanted).all(), (got, wanted)


def sample(*flags):
    """Writes demo.*.npy, and returns the flags that encode it."""
    tool("sample", "demo", *flags)
    return "demo.symbols.npy", "--scales", "demo.scales.npy"


def number(n):
    return bytes([n]) if n < 128 else bytes([n % 128 + 128]) + number(n // 128)


def forge(frame, streams, count, table):
    """Any bytes as the frame of an int32 file with good checksums, by spec/10-file.md."""
    offset, cdf = table["offset"], table["cdf"]
    fields = [count, 1, 2 * offset if offset >= 0 else -2 * offset - 1, len(cdf) - 1]
    fields += [high - low for low, high in zip(cdf, cdf[1:])]
    header = bytes([4, 2, 2, 1, 4, 1]) + b"".join(map(number, fields))
    file, crc = b"", 0
    for start, contents in (b"\x89BDP\x01", header), (b"", number(streams) + frame):
        block = start + number(len(contents)) + contents
        crc = zlib.crc32(block, crc)
        file += block + crc.to_bytes(4, "little")
    return file


def forge_example(frame=EXAMPLE_FRAME):
    return write("example.bdp", forge(frame, 4, len(EXAMPLE_SYMBOLS), EXAMPLE_TABLE))


def limit(kind, size):
    return {"preexec_fn": lambda: resource.setrlimit(kind, (size, size))}


def within(megabytes):
    """The options that hold a call to so much memory, or a skip."""
    small = limit(resource.RLIMIT_AS, megabytes << 20)
    if subprocess.run([PROGRAM, "--version"], capture_output=True, **small).returncode != 0:
        raise tap.Skip(f"this build (with a sanitizer?) cannot start in {megabytes} MB")
    return small


def npy_header(descr, shape, fortran_order=False):
    text = repr({"descr": descr, "fortran_order": fortran_order, "shape": shape}).encode() + b"\n"
    return b"\x93NUMPY\1\0" + len(text).to_bytes(2, "little") + text


def safetensors(name, **tensors):
    """Each tensor is its type's name and an array. The header is padded with spaces."""
    header, data = {"__metadata__": {"format": "pt"}}, b""
    for key, (dtype, array) in tensors.items():
        header[key] = {"dtype": dtype, "shape": array.shape,
                       "data_offsets": [len(data), len(data) + array.nbytes]}
        data += array.astype(array.dtype.newbyteorder("<")).tobytes()
    text = json.dumps(header).encode()
    text += b" " * (-len(text) % 8)
    return write(name, len(text).to_bytes(8, "little") + text + data)


def note(*arguments):
    """What a call that succeeds says on standard error."""
    return tool("encode", *arguments, "-qo", "y.bdp").stderr
