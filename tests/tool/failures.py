"""Damaged files, limits, and output that is whole or absent."""
import os
import pty
import resource
import signal
import stat
import subprocess
import time
from pathlib import Path

import tap
from kit import (EXAMPLE_FRAME, EXAMPLE_TABLE, encoded, forge, forge_example, refused, sample, tool,
                 write)

PROGRAM = tap.BUILD / "bidipack"
SCALES = "--scales", "demo.scales.npy"


def limit(kind, size):
    return {"preexec_fn": lambda: resource.setrlimit(kind, (size, size))}


def test_every_prefix_and_a_flip_in_every_byte_is_refused():
    file = encoded(*sample("--shape", "2,10,10", "--rate", "high"), "--streams", 4)
    damaged = [file[:size] for size in range(len(file))]
    damaged += [file[:j] + bytes([file[j] ^ 1 << j % 8]) + file[j + 1:] for j in range(len(file))]
    for bad in damaged + [bytes(len(file)), b"\xff" * len(file), file + b"\0"]:
        refused("decode", write("bad.bdp", bad), *SCALES, "-o", "y.npy", saying="[FILE-")


def test_a_late_fault_keeps_the_old_file_and_leaves_a_pipe_empty():
    np = tap.numpy()
    tool("encode", *sample("--shape", "3,50,50"), "--frames", "-o", "y.bdp")
    scales = np.load("demo.scales.npy")
    scales[2, 0, 0] = 100
    np.save("other.npy", scales)
    decode = "decode", "y.bdp", "--scales", "other.npy", "-o"
    refused(*decode, write("y.npy", "old"), saying="frame 2")
    assert Path("y.npy").read_text() == "old"
    assert tool(*decode, "-", status=1).stdout == ""


def test_a_file_size_limit():
    latents = sample()
    tool("encode", *latents, "-o", "y.bdp")
    small = limit(resource.RLIMIT_FSIZE, 1000)
    for call in ["encode", *latents], ["decode", "y.bdp", *SCALES]:
        refused(*call, "-o", write("old", "old"), saying="File too large", **small)
        assert Path("old").read_text() == "old"
    # The symbols fit, and the scales do not.
    refused("sample", "new", saying="new.scales.npy", **limit(resource.RLIMIT_FSIZE, 400000))


def test_a_full_disk():
    if not Path("/dev/full").is_char_device():
        raise tap.Skip("no /dev/full")
    with open("/dev/full", "wb") as full:
        options = {"capture_output": False, "stdout": full, "stderr": subprocess.PIPE}
        for call in [["decode", forge_example(), "-o", "-"], ["inspect", "example.bdp"], ["--help"],
                     ["verify", "example.bdp"], ["trace", "example.bdp"], ["encode", "--help"]]:
            refused(*call, saying="No space left", **options)


def test_a_closed_pipe():
    reader, writer = os.pipe()
    os.close(reader)
    options = {"capture_output": False, "stdout": writer, "stderr": subprocess.PIPE}
    refused("decode", forge_example(), "-o", "-", saying="Broken pipe", **options)
    assert tool("trace", "example.bdp", status=1, **options).stderr == ""
    os.close(writer)


def test_signals_leave_nothing_behind():
    # The command waits on the FIFO, with the symbols in a temporary file.
    os.mkfifo("demo.scales.npy")
    write("demo.symbols.npy", "old")
    for number in signal.SIGINT, signal.SIGTERM, signal.SIGHUP:
        process = subprocess.Popen([PROGRAM, "sample", "demo", "--shape", "9"],
                                   preexec_fn=lambda: signal.signal(number, signal.SIG_DFL))
        deadline = time.monotonic() + 60
        while len(os.listdir()) == 2 and time.monotonic() < deadline:
            time.sleep(0.01)
        begun = len(os.listdir()) == 3
        process.send_signal(number)
        assert process.wait(60) == -number and begun
        assert len(os.listdir()) == 2 and Path("demo.symbols.npy").read_text() == "old"


def test_links_fifos_and_modes():
    symbols = write("y.txt", "1 2 3")
    wanted = encoded(symbols)
    os.mkdir("folder")
    os.symlink("target", "folder/link")
    tool("encode", symbols, "-o", "folder/link", umask=0o027)
    assert stat.S_IMODE(os.stat("folder/target").st_mode) == 0o640
    os.chmod(write("folder/target", "old"), 0o604)
    tool("encode", symbols, "-o", "folder/link")
    assert os.path.islink("folder/link") and Path("folder/target").read_bytes() == wanted
    assert stat.S_IMODE(os.stat("folder/target").st_mode) == 0o604

    os.mkfifo("fifo")
    reader = os.open("fifo", os.O_RDONLY | os.O_NONBLOCK)
    tool("encode", symbols, "-o", "fifo")
    assert os.read(reader, 1000) == wanted and Path("fifo").is_fifo()
    os.close(reader)

    refused("encode", symbols, "-o", "folder", saying="Is a directory")
    refused("encode", symbols, "-o", "absent/y.bdp", saying="cannot write absent/y.bdp")
    refused("encode", symbols, "-o", "./y.txt", saying="replace the input", status=2)


def test_binary_does_not_go_to_a_terminal():
    screen, terminal = pty.openpty()
    refused("decode", forge_example(), "-o", "-", saying="terminal", status=2,
            capture_output=False, stdout=terminal, stderr=subprocess.PIPE)
    os.close(screen)
    os.close(terminal)


READERS = ["decode", "-o", "y.npy"], ["verify"], ["inspect"], ["trace"]


def test_the_cap_is_exact():
    for command in READERS:
        refused(*command, forge_example(), "--max-symbols", 15, saying="--max-symbols")
        tool(*command, "example.bdp", "--max-symbols", 16)
    refused("encode", "y.npy", "--max-symbols", 15, "-o", "y.bdp", saying="--max-symbols")


def test_huge_claims_in_256_mb():
    small = limit(resource.RLIMIT_AS, 256 << 20)
    if subprocess.run([PROGRAM, "--version"], capture_output=True, **small).returncode != 0:
        raise tap.Skip("this build (with a sanitizer?) cannot start in 256 MB")
    for count, words in (2**40, "--max-symbols"), (2**29 + 1, "--max-symbols"), (2**29, "memory"):
        write("huge.bdp", forge(EXAMPLE_FRAME, 4, count, EXAMPLE_TABLE))
        for command in READERS:
            refused(*command, "huge.bdp", saying=words, **small)
    header = b"{'descr':'<i8','fortran_order':False,'shape':(500000000,)}\n"
    write("huge.npy", b"\x93NUMPY\1\0" + bytes([len(header), 0]) + header)
    refused("encode", "huge.npy", "-o", "y.bdp", saying="cut short", **small)


tap.main()
