"""For pip: builds the package with the library in it, from the sources beside this folder."""
import os
import re
import shlex
import subprocess
import sysconfig
import tempfile
from pathlib import Path

from setuptools import Extension, setup

REF = Path(__file__).resolve().parent.parent
HEADER = REF / "include/bidipack.h"


def files(pattern: str) -> list[str]:
    return [str(path) for floor in ("include", "codec", "fast", "lib")
            for path in sorted((REF / floor).rglob(pattern))]


def links(library: str, header: str, function: str) -> bool:
    compiler = shlex.split(os.environ.get("CC") or sysconfig.get_config_var("CC") or "cc")
    flags = shlex.split(" ".join(os.environ.get(name, "") for name in ("CPPFLAGS", "LDFLAGS")))
    program = f"#include <{header}>\nint main(void) {{ return (int){function}(0, 0, 0); }}\n"
    with tempfile.TemporaryDirectory() as folder:
        return subprocess.run([*compiler, *flags, "-x", "c", "-", "-l" + library], cwd=folder,
                              input=program, text=True, capture_output=True).returncode == 0


if not HEADER.exists():
    raise SystemExit(f"{HEADER} is missing: install from a whole clone of bidipack, or a git URL")

# A fast CRC where there is one, as in configure.ac.
if links("deflate", "libdeflate.h", "libdeflate_crc32"):
    libraries, macros = ["deflate"], [("HAVE_LIBDEFLATE", "1")]
elif links("z", "zlib.h", "crc32_z"):
    libraries, macros = ["z"], [("HAVE_ZLIB", "1")]
else:
    libraries, macros = [], []

setup(
    name="bidipack",
    version=re.findall(r'#define BDP_VERSION "(.*)"', HEADER.read_text(encoding="utf-8"))[0],
    description="Parallel entropy coding of latents, and a drop-in coder for CompressAI",
    license="MIT",
    python_requires=">=3.9",
    install_requires=["numpy>=1.21"],
    packages=["bidipack"],
    package_data={"bidipack": ["py.typed"]},
    zip_safe=False,
    # A plain shared library, which ctypes loads; it does not include Python.h.
    ext_modules=[Extension(
        "bidipack._core", files("*.c"), depends=files("*.h"), libraries=libraries,
        include_dirs=[str(HEADER.parent), str(REF)],
        define_macros=[("_XOPEN_SOURCE", "700"), *macros],
        extra_compile_args=["-std=c11", "-fvisibility=hidden", "-pthread", "-g0"],
        extra_link_args=["-pthread"])],
)
