"""Small inputs that claim much are answered in little memory."""
import zipfile

import tap
from kit import (EXAMPLE_FRAME, EXAMPLE_TABLE, forge, forge_example, npy_header, refused, save,
                 tool, within, write)

OUT = "-o", "no.bdp"
READERS = ["decode", "-o", "y.npy"], ["verify"], ["inspect"], ["trace"]


def test_the_cap_is_exact():
    for command in READERS:
        refused(*command, forge_example(), "--max-symbols", 15, saying="--max-symbols")
        tool(*command, "example.bdp", "--max-symbols", 16)
    refused("encode", "y.npy", "--max-symbols", 15, "-o", "y.bdp", saying="--max-symbols")


def test_huge_claims():
    small = within(100)
    for count, words in (2**40, "--max-symbols"), (2**29 + 1, "--max-symbols"), (2**29, "memory"):
        write("huge.bdp", forge(EXAMPLE_FRAME, 4, count, EXAMPLE_TABLE))
        for command in READERS:
            refused(*command, "huge.bdp", saying=words, **small)
    write("huge.npy", npy_header("<i8", (500000000,)))
    refused("encode", "huge.npy", *OUT, saying="cut short", **small)
    refused("encode", "-", "--frames", *OUT, saying=[b"cut short"], text=False,
            input=npy_header("<i8", (2**20, 2**20)), **small)


def test_a_frame_that_fails_early():
    for digits, clause in [
        ("8942445001110400010104018080800801000200808004837e0d0a03018000524948fd", "[AC-9]"),
        ("89424450010b000001010401808080800186934f6503018000ddabee74", "[FRAME-7]"),
    ]:
        write("bad.bdp", bytes.fromhex(digits))
        verdict = tool("verify", "bad.bdp", status=1).stdout
        assert clause in verdict
        assert verdict == tool("verify", "bad.bdp", "--engine", "ref", status=1).stdout
        refused("inspect", "bad.bdp", saying=clause)


def zeros_in_npz(name, megabytes, **headers):
    with zipfile.ZipFile(name, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        for key, header in headers.items():
            with archive.open(f"{key}.npy", "w") as member:
                member.write(header)
                for _ in range(megabytes):
                    member.write(bytes(2**20))
    return name


def test_a_member_is_judged_by_its_header_before_it_is_inflated():
    small, y = within(64), write("y.txt", "0")
    refused("encode", zeros_in_npz("y.npz", 70, y=npy_header("|i1", (1,))), *OUT,
            saying="follow the array's end", **small)
    zeros_in_npz("s.npz", 70, s=npy_header("|i1", (70 << 20,)))
    refused("encode", y, "--scales", "s.npz", *OUT, saying="does not fit", **small)
    zeros_in_npz("t.npz", 70, cdf=npy_header("|i1", (10 << 20, 7)))
    refused("encode", y, "--tables", "t.npz", *OUT, saying="--max-tables 10485760", **small)


def test_a_flag_moves_the_limit_on_tables():
    np = tap.numpy()
    rows = 2**18 + 1
    np.savez_compressed("t.npz", cdf=np.tile(np.int32([0, 9, 65536]), (rows, 1)),
                        length=np.full(rows, 3, "i1"), offset=np.zeros(rows, "i1"))
    encode = "encode", write("y.txt", "0"), "--indexes", "y.txt", "--tables", "t.npz", *OUT
    refused(*encode, saying="--max-tables")
    refused(*encode, "--max-tables", rows - 1, saying="--max-tables")
    tool(*encode, "--max-tables", rows)


def test_very_many_empty_frames():
    np = tap.numpy()
    for frames, *flags in (2**39,), (2**23,), (1000, "--streams", 65536):
        refused("encode", save("y.npy", np.zeros((frames, 0))), "--frames", *flags, *OUT,
                saying=["empty frames", "--max-symbols"])
    tool("encode", "y.npy", "--frames", "-o", "y.bdp")


tap.main()
