"""Damaged files, and output that is whole or absent."""
import os
import pty
import resource
import signal
import stat
import subprocess
from pathlib import Path

import tap
from kit import PROGRAM, encoded, forge_example, limit, refused, sample, tool, write

SCALES = "--scales", "demo.scales.npy"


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


def has_nameless_files():
    try:
        os.close(os.open(".", os.O_TMPFILE | os.O_WRONLY))
    except (AttributeError, OSError):
        return False
    return os.path.isdir("/proc/self/fd")


def interrupt(number):
    """Once it has taken more than a pipe holds, the command is writing frames."""
    command = [PROGRAM, "encode", "-", "--dtype", "int8", "--shape", "99,100000", "--frames",
               "--scales", write("s.txt", "1"), "-o", write("y.bdp", "old")]
    with subprocess.Popen(command, stdin=subprocess.PIPE, bufsize=0,
                          preexec_fn=lambda: as_in_a_terminal(number)) as process:
        process.stdin.write(bytes(3000000))
        process.send_signal(number)
        assert process.wait(60) == -number
    assert sorted(os.listdir()) == ["s.txt", "y.bdp"] and Path("y.bdp").read_text() == "old"


def as_in_a_terminal(number):
    resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
    if number != signal.SIGKILL:
        signal.signal(number, signal.SIG_DFL)


def test_signals_leave_nothing_behind():
    for number in signal.SIGINT, signal.SIGTERM, signal.SIGHUP, signal.SIGQUIT, signal.SIGXCPU:
        interrupt(number)


def test_nor_does_sigkill():
    if not has_nameless_files():
        raise tap.Skip("no O_TMPFILE here")
    interrupt(signal.SIGKILL)


def test_an_input_is_not_replaced_under_any_name():
    y, scales = write("y.txt", "1 2"), write("s.txt", "3")
    for name in "-", "/dev/stdin":
        with open(scales) as file:
            refused("encode", y, "--scales", name, "-o", scales, stdin=file, status=2,
                    saying="replace the input")
    with open(y, "a") as file:
        refused("encode", y, "-o", "-", status=2, saying="replace the input",
                capture_output=False, stdout=file, stderr=subprocess.PIPE)
    assert Path(y).read_text() + Path(scales).read_text() == "1 23"


def test_a_descriptor_is_written_and_its_file_kept():
    y = write("y.txt", "1 2")
    with open(write("log", "old"), "ab") as log:
        os.symlink(f"/dev/fd/{log.fileno()}", "link")
        for name in f"/dev/fd/{log.fileno()}", "link":
            tool("encode", y, "-o", name, pass_fds=[log.fileno()])
    assert Path("log").read_bytes() == b"old" + 2 * encoded(y)
    refused("encode", y, "-o", "/dev/fd/9", saying="cannot write /dev/fd/9")


def test_root_keeps_the_owner():
    try:
        os.chown(write("y.bdp", "old"), 1234, 4321)
    except OSError:
        raise tap.Skip("only root can give a file away")
    os.chmod("y.bdp", 0o640)
    tool("encode", write("y.txt", "1 2"), "-o", "y.bdp")
    status = os.stat("y.bdp")
    assert (status.st_uid, status.st_gid, stat.S_IMODE(status.st_mode)) == (1234, 4321, 0o640)
    assert Path("y.bdp").read_bytes() == encoded("y.txt")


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


tap.main()
