"""bidipack.compressai without PyTorch: its coders, and use() on a stand-in for compressai.ans."""
import copy
import pickle
import sys
import types
from concurrent.futures import ThreadPoolExecutor

import tap
from kit import EXAMPLE_TABLE, bidipack, np, refused

ours = bidipack.compressai
TABLES = [EXAMPLE_TABLE["cdf"], [0, 100, 65536, 0, 0]], [5, 3], [-1, 7]
SYMBOLS, INDEXES = [0, 7, -1, 2**31 - 1, 1, -300] * 20, [0, 1, 0, 1, 0, 0] * 20


class Foreign:
    def encode_with_indexes(self, *arguments):
        return None

    def flush(self):
        return b"foreign"

    def set_stream(self, string):
        assert string == b"foreign"

    def decode_stream(self, indexes, *tables):
        return [None] * len(indexes)


ans = sys.modules["compressai.ans"] = types.ModuleType("compressai.ans")
for name in "BufferedRansEncoder", "RansEncoder", "RansDecoder":
    setattr(ans, name, type(name, (Foreign,), {}))


class Autoregressive:
    """Calls compressai.ans as CompressAI's do: one call to encode, and many to decode."""

    def modules(self):
        return [self]

    def compress(self, symbols, meanwhile=lambda: None):
        encoder = ans.BufferedRansEncoder()
        encoder.encode_with_indexes(symbols, INDEXES, *TABLES)
        meanwhile()
        return encoder.flush()

    def decompress(self, string):
        decoder = ans.RansDecoder()
        decoder.set_stream(string)
        return [x for i in range(0, len(INDEXES), 7)
                for x in decoder.decode_stream(INDEXES[i:i + 7], *TABLES)]


def test_a_string_is_its_stream_count_and_a_frame_in_any_portions():
    encoder, buffered, decoder = bidipack.Encoder(), ours.BufferedRansEncoder(), ours.RansDecoder()
    encoder.encode(SYMBOLS, indexes=INDEXES, tables=bidipack.Tables.from_cdfs(*TABLES))
    string = b"\0" + encoder.finish()
    assert ours.RansEncoder().encode_with_indexes(SYMBOLS, INDEXES, *TABLES) == string
    buffered.encode_with_indexes(SYMBOLS[:5], INDEXES[:5], *TABLES)
    buffered.encode_with_indexes(*map(np.array, (SYMBOLS[5:], INDEXES[5:], *TABLES)))
    assert buffered.flush() == string
    assert decoder.decode_with_indexes(string, INDEXES, *TABLES) == SYMBOLS
    refused("set_stream", decoder.decode_stream, [0], *TABLES)
    refused("indexes", buffered.encode_with_indexes, [0, 0], [0], *TABLES)
    for damaged in b"", string[:-1], string + b"\0":
        refused("", decoder.decode_with_indexes, damaged, INDEXES, *TABLES)


def test_a_string_of_several_streams_is_read_in_whole_rows_or_refused():
    encoder, decoder = bidipack.Encoder(4), ours.RansDecoder()
    encoder.encode(SYMBOLS, indexes=INDEXES, tables=bidipack.Tables.from_cdfs(*TABLES))
    decoder.set_stream(b"\3" + encoder.finish())
    assert decoder.decode_stream(INDEXES[:8], *TABLES) == SYMBOLS[:8]
    assert decoder.decode_stream(INDEXES[8:13], *TABLES) == SYMBOLS[8:13]
    refused("streams=1", decoder.decode_stream, INDEXES[13:], *TABLES)


def test_tables_are_prepared_once_and_again_when_changed_in_place():
    for tables in copy.deepcopy(TABLES), [np.array(part) for part in TABLES]:
        encoder = ours.RansEncoder()
        before = encoder.encode_with_indexes(SYMBOLS, INDEXES, *tables)
        assert encoder._prepared(*tables) is encoder._prepared(*copy.deepcopy(tables))
        tables[0][1][1] = 60000
        after = encoder.encode_with_indexes(SYMBOLS, INDEXES, *tables)
        assert before != after == ours.RansEncoder().encode_with_indexes(SYMBOLS, INDEXES, *tables)


def test_use_diverts_that_model_and_its_copies_and_nothing_else():
    model, other = Autoregressive(), Autoregressive()
    assert ours.use(ours.use(model)) is model
    string = ours.RansEncoder().encode_with_indexes(SYMBOLS, INDEXES, *TABLES)

    def on_another_thread():
        with ThreadPoolExecutor() as pool:
            assert pool.submit(other.compress, SYMBOLS).result() == b"foreign"

    for same in model, copy.copy(model), copy.deepcopy(model), pickle.loads(pickle.dumps(model)):
        assert same.compress(SYMBOLS, on_another_thread) == string
        assert same.decompress(string) == SYMBOLS
    refused("whole number", model.compress, [0.5] * len(INDEXES))
    assert other.decompress(other.compress(SYMBOLS)) == [None] * len(INDEXES)
    refused("streams", ours.use, model, streams=257)
    refused("Module", ours.use, {})


tap.main()
