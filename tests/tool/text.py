"""Text and CSV as people, Windows and spreadsheets save them."""
import tap
from kit import encoded, refused, round_trip, save, tool, write

ROWS = [[1, -2, 3], [0, 1500, -6]]
OUT = "-o", "no.bdp"


def read(contents, *flags):
    return round_trip(write("y.csv", contents), *flags).tolist()


def test_encodings_and_line_ends():
    for encoding in "utf-8", "utf-16-le", "utf-16-be", "utf-32-le", "utf-32-be":
        for mark, end in ("", "\n"), ("\ufeff", "\r\n"), ("\ufeff", "\r"):
            text = f"{mark}1,-2,3{end}0,1500,-6{end}# größe 😀"
            assert read(text.encode(encoding)) == ROWS, (encoding, mark, end)
    assert read("größe,b,c\n1,-2,3\n0,1500,-6\x1a".encode("cp1252")) == ROWS


def test_separators_headings_and_spellings():
    for text in [
        "1;-2;3\n0;1500;-6", "1\t-2\t3\n0\t1 500\t-6\n", "  1  -2 3\n\n0 1500   -6  \n\n",
        "1, -2, +3,\n0, 1500, -6,\n,,,\n", '"1","-2","3"\n"0","1500","-6"', "1|-2|3\n0|1500|-6",
        "Frame 3; of 8\n\na,b,c\n1,-2,3\n0,1500,-6", "sep=;\n1,0;-2,0;3,0\n0,0;1.500,0;-6,0",
        "1.000e+00 -2.000e+00 3.000e+00\n0.000e+00 1.500e+03 -6.000e+00",
        "1,000E+00\t-2,000E+00\t3,000E+00\n0,000E+00\t1,500E+03\t-6,000E+00",
        "[[ 1. -2.  3.]\n [ 0. 1500. -6.]]", "１;−2;3\n0;1\u202f500;−6",
        ",0,1,2\n0,1,-2,3\n1,0,1500,-6", '"","a","b","c"\n"1",1,-2,3\n"2",0,1500,-6',
        "name,a,b,c,note\nch0,1,-2,3,ok\nch1,0,1500,-6,", ",1,-2,3\n,0,1500,-6",
        "Results, run 2\na b c\n1 -2 3\n0 1500 -6", "```csv\n1,-2,3\n0,1500,-6\n```\n",
    ]:
        assert read(text) == ROWS, text
    for text in "1\n0\n1", "1,0,1", "[1, 0, 1]", 'Title\n""\ny\n1\n0\n1', "True\nFalse\nTRUE":
        assert read(text) == [1, 0, 1], text


def test_scales_in_text_equal_those_in_npy():
    np = tap.numpy()
    y = save("y.npy", np.array(ROWS))
    wanted = encoded(y, "--scales", save("s.npy", np.array([[0.5, 1.25, 3], [0.125, 200, 7.5]])))
    for text in ["0.5,1.25,3\n0.125,200,7.5", "0,5;1,25;3\n0,125;200;7,5", ".5 1.25 3 .125 2e2 7.5",
                 '"0,5","1,25",3\n"0,125",200,"7,5"', "scale\n0,5\n1,25\n3,0\n0,125\n200,0\n7,5"]:
        assert encoded(y, "--scales", write("s.csv", text)) == wanted, text


def test_ambiguous_numbers_are_never_guessed():
    for text, meanings in [
        ("5\n1,000\n", {"decimal": [5, 1], "thousands": [5, 1000]}),
        ("5\n1.000\n", {"separator": [5, 1], "decimal": [5, 1000]}),
        ("\n1,234\n", {"separator": [1, 234], "thousands": [1234]}),
        ("y\n1,0\n2,0\n", {"separator": [[1, 0], [2, 0]], "decimal": [1, 2]}),
        ("\n1,5e1\n2,5e1\n", {"separator": [[1, 50], [2, 50]], "decimal": [15, 25]}),
        ("5\n1.234\n", {"decimal": [5, 1234]}),
    ]:
        refused("encode", write("y.csv", text), *OUT, saying=["line 2", "ambiguous", "--comma"])
        for meaning, wanted in meanings.items():
            assert read(text, "--comma", meaning) == wanted


def test_a_reading_that_cannot_be_meant_is_no_rival():
    assert read("100,100,300,200") == [100, 100, 300, 200]
    assert read("1,0\n0,0") == [[1, 0], [0, 0]]
    assert "--comma decimal" in tool("encode", "y.csv", "-q", *OUT).stderr
    np = tap.numpy()
    for scales in [7.012, 1.5], [1, 2], [0.5, 123.456]:
        np.savetxt("s.txt", scales, fmt="%.3f")
        assert (encoded(write("y.txt", "1 2"), "--scales", "s.txt")
                == encoded("y.txt", "--scales", save("s.npy", scales)))


def test_faults_name_their_line():
    for text, words in [
        ("1 2\n3 2.5", "line 2, column 2: '2.5' is not a whole number"),
        ("1\n2147483648", "line 2, column 1: '2147483648' does not fit int32"),
        ("1,2,3\n4,5", "line 2 has 2 values"), ("1,2,3\n4,,6", "line 2: a value is missing"),
        (",2,3\n0,5,6", "line 1: a value is missing"), ("x,2,3\n4,5,6", "line 1, column 1: 'x'"),
        ("a,b\nx,2\n4,0", "line 2, column 1: 'x'"), ("1O\n2\n3", "line 1, column 1: '1O'"),
        ("nan\n2", "line 1"), ("NA\n2", "line 1"), ("1\n#N/A\n2", "line 2"),
        ("1\n#DIV/0!\n2", "line 2"), ('y\n""\n1', "missing"), ('1\n""\n1', "line 2"),
        ("1\n2\nTotal", "line 3"), ("1\n0x10", "'0x10'"), ("a,b,c\n", "no numbers"),
        ("[[1 2 ... 8 9]]", "'...'"),
    ]:
        refused("encode", write("y.csv", text), *OUT, saying=["y.csv", words])


def test_doubtful_readings_are_remarked_on():
    for text, words in [("0,1,2\n5,-5,5", "header"), ("n,y\n0,-5\n1,5\n2,5", "counts the rows"),
                        ("about 1\n2\n3", "title"), ("1,5\n2,5", "separators"),
                        ("x y 3\n4 5 6", "title"), ("y,note\n1,a\n2,b", "left out")]:
        assert words in tool("encode", write("y.csv", text), "-q", *OUT).stderr, text
    assert tool("encode", write("y.csv", "a,b,c\n1,-2,3\n4,5,6"), "-q", *OUT).stderr == ""


tap.main()
