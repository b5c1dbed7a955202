"""The Python package as it is in the build tree, and what its tests share."""
import os
import subprocess
import sys
import textwrap

import tap

PACKAGE = tap.SOURCE / "ref/python"
LIBRARY = tap.BUILD / "ref/python/bidipack/.libs/_core.so"


def skip_all(why):
    print("1..0 # SKIP", why)
    sys.exit()


try:
    np = tap.numpy()
except tap.Skip as why:
    skip_all(why)
if not LIBRARY.exists():
    skip_all("the Python package is not built")
os.environ["BIDIPACK_LIBRARY"] = str(LIBRARY)
os.environ["PYTHONPATH"] = os.pathsep.join([str(PACKAGE), os.environ.get("PYTHONPATH", "")])
sys.path.insert(0, str(PACKAGE))

import bidipack  # noqa: E402

# The frame that spec/example.md works through, with its table and symbols.
EXAMPLE_TABLE = {"offset": -1, "cdf": [0, 9000, 52000, 64000, 65536]}
EXAMPLE_SYMBOLS = [1, 0, 0, 0, 1, 0, 2, 0, 0, -1, 0, -1, 1, -1, 0, 0]
EXAMPLE_FRAME = bytes.fromhex("e8 00 f6 dc c7 d5 bc")


def latents(shape, seed=1):
    """int16 symbols, and the float32 scales that they were drawn with."""
    random = np.random.default_rng(seed)
    scales = np.asarray(np.exp(random.uniform(-3, 2, shape)), np.float32)
    return np.asarray(np.round(random.normal(0, scales)), np.int16), scales


def refused(saying, function, *arguments, **keywords):
    try:
        function(*arguments, **keywords)
    except bidipack.Error as error:
        assert saying in str(error), (saying, error)
        return error
    raise AssertionError(f"not refused: {saying}")


def raises(kind, function, *arguments):
    try:
        function(*arguments)
    except kind:
        return
    raise AssertionError(f"no {kind.__name__}")


def assert_same(got, wanted):
    assert got.dtype == wanted.dtype.newbyteorder("="), (got.dtype, wanted.dtype)
    assert got.shape == wanted.shape and (got == wanted).all(), (got, wanted)


def python(script):
    """Runs a script in an interpreter of its own, which must end well and in silence."""
    environment = {**os.environ, "MALLOC_PERTURB_": "165"}
    result = subprocess.run([sys.executable, "-c", textwrap.dedent(script)], env=environment,
                            capture_output=True, text=True, timeout=300)
    assert (result.returncode, result.stderr) == (0, ""), (result.returncode, result.stderr)
