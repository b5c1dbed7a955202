#!/usr/bin/env python3
"""A conformance adapter for every operation of spec/12-protocol.md, in plain Python.

This file turns JSON into calls and results into JSON. The codec is in the modules beside it.
To test another implementation, copy this file, change the calls, and drop from OPERATIONS
whatever it does not offer.

    $ echo '{"op": "bounded.encode", "n": 2, "u": 5}' | python3 adapter.py
    {"bits": "01"}

BIDIPACK_MAX_SYMBOLS in the environment sets the output cap of LIM-3. The default is 2^24.
"""

import json
import os
import re
import sys
from typing import Any, Callable

import bdp
import bits
import gaussian
import index
import mixed
import own
import rtc
import table
import term
from coder import Encoder
from frame import Format, FrameDecoder, FrameEncoder
from header import Header
from refusal import Refusal
from table import Table

Json = dict[str, Any]

MAX_SYMBOLS = int(os.environ.get("BIDIPACK_MAX_SYMBOLS", 2**24))


def parse_hex(text: str) -> bytes:
    """PROTO-2: bytes."""
    if len(text) % 2 or not re.fullmatch("[0-9a-f]*", text):
        raise Refusal("PROTO-2", "bytes are not lower-case hex")
    return bytes.fromhex(text)


def parse_bits(text: str) -> str:
    """PROTO-2: a bit string."""
    if not re.fullmatch("[01]*", text):
        raise Refusal("PROTO-2", "bits are not all 0 or 1")
    return text


def parse_tables(tables: list[Json]) -> list[Table]:
    """PROTO-2: a list of tables, each checked whether or not it is used."""
    table.check_table_count(len(tables))
    return [Table(entry["offset"], entry["cdf"]) for entry in tables]


def parse_state(state: Json) -> Encoder:
    """PROTO-5: `forward` or `backward`."""
    return term.adopt(parse_hex(state["body"]), state["low"], state["range"])


def parse_format(request: Json) -> Format:
    """PROTO-2: the names of FRAME-1. Chapter 13 has no use for a split."""
    return Format(request["layout"], request["index"], request.get("split", "blocks"))


def parse_symbols(source: Json, tables: list[Table]) -> tuple[list[int], list[Table]]:
    """PROTO-3: symbols, and the table of each."""
    if len(source["symbols"]) != len(source["indexes"]):
        raise Refusal("PROTO-3", "symbols and indexes differ in length")
    return source["symbols"], table.select(tables, source["indexes"])


def parse_own_state(state: Json) -> own.Stream:
    """PROTO-5: one of `states`."""
    body, held = parse_hex(state["body"]), parse_hex(state["held"])
    if state["finished"]:
        return own.from_finished(body)
    if len(held) > 1 or not 0 <= state["pending"] <= 65535:
        raise Refusal("OWN-1", "too many bytes are held or pending")
    low, range_ = (int.from_bytes(parse_hex(state[key]), "big")
                   for key in ("wide_low", "wide_range"))
    return own.from_state(body + held + b"\xff" * state["pending"], state["precision"], low, range_)


def bounded_encode(request: Json) -> Json:
    """BITS-3, BITS-4."""
    return {"bits": bits.encode_bounded(request["n"], request["u"])}


def bounded_decode(request: Json) -> Json:
    """BITS-2 to BITS-4."""
    reader = bits.BitReader(parse_bits(request["bits"]))
    n = bits.decode_bounded(reader, request["u"])
    return {"n": n, "used": reader.used}


def rtc_encode(request: Json) -> Json:
    """RTC."""
    return {"bits": rtc.encode(request["sizes"], request["bound"])}


def rtc_decode(request: Json) -> Json:
    """RTC."""
    reader = bits.BitReader(parse_bits(request["bits"]))
    sizes = rtc.decode(reader, request["count"], request["bound"])
    return {"sizes": sizes, "used": reader.used}


def index_encode(request: Json) -> Json:
    """IDX."""
    return {"hex": index.encode(request["index"], request["sizes"]).hex()}


def index_decode(request: Json) -> Json:
    """IDX."""
    sizes, used = index.decode(request["index"], request["count"], parse_hex(request["hex"]))
    return {"sizes": sizes, "used": used}


def terminate(request: Json) -> Json:
    """TERM-1 to TERM-3."""
    term.check_interval(request["low"], request["range"])
    ends = term.terminators(request["low"], request["range"])
    return {"renormalized": ends.renormalized, "U": ends.first, "V": ends.last}


def join(request: Json) -> Json:
    """TERM."""
    forward, backward = parse_state(request["forward"]), parse_state(request["backward"])
    segment, shared = term.join(request["layout"], forward, backward)
    return {"hex": segment.hex(), "shared": shared}


def frame_encode(request: Json) -> Json:
    """FRAME."""
    tables = parse_tables(request["tables"])
    encoder = FrameEncoder(parse_format(request), request["streams"])
    for one_pass in request["passes"]:
        encoder.put_pass(*parse_symbols(one_pass, tables))
    return {"hex": encoder.finish().hex()}


def frame_decode(request: Json) -> Json:
    """FRAME."""
    tables = parse_tables(request["tables"])
    decoder = FrameDecoder(parse_format(request), request["streams"], parse_hex(request["hex"]))
    symbols = [
        decoder.get_pass(table.select(tables, one_pass["indexes"]))
        for one_pass in request["passes"]
    ]
    return {"symbols": symbols, "used": decoder.finish()}


def mixed_terminate(request: Json) -> Json:
    """TERM-1, MIX-1, MIX-2."""
    term.check_interval(request["low"], request["range"])
    s, terminator = mixed.terminate(request["low"], request["range"])
    return {"s": s, "T": terminator}


def mixed_join(request: Json) -> Json:
    """TERM-1, TERM-8, MIX-1 to MIX-3."""
    return {"hex": mixed.join(parse_state(request["forward"]), parse_bits(request["raw"])).hex()}


def mixed_encode(request: Json) -> Json:
    """MIX."""
    symbols, tables = parse_symbols(request, parse_tables(request["tables"]))
    return {"hex": mixed.encode(symbols, tables, parse_bits(request["raw"])).hex()}


def mixed_decode(request: Json) -> Json:
    """MIX."""
    tables = table.select(parse_tables(request["tables"]), request["indexes"])
    symbols, raw = mixed.decode(parse_hex(request["hex"]), tables, request["count"])
    return {"symbols": symbols, "raw": raw}


def gaussian_table(request: Json) -> Json:
    """GAUSS-3."""
    built_in = gaussian.table(request["table"])
    return {"offset": built_in.offset, "cdf": built_in.cdf}


def gaussian_indexes(request: Json) -> Json:
    """GAUSS-2."""
    return {"indexes": [gaussian.index_of(scale) for scale in request["scales"]]}


def file_encode(request: Json) -> Json:
    """FILE."""
    header = Header(
        form=parse_format(request),
        type_name=request["type"],
        shape=request["shape"],
        sequence=request["sequence"],
        indexed="indexes" in request,
        tables=parse_tables(request["tables"]) if "tables" in request else None,
    )
    data = bdp.encode(header, request["streams"], request["symbols"], request.get("indexes"))
    return {"hex": data.hex()}


def file_decode(request: Json) -> Json:
    """FILE."""
    header, symbols = bdp.decode(parse_hex(request["hex"]), request.get("indexes"), MAX_SYMBOLS)
    return {"type": header.type_name, "shape": header.shape, "symbols": symbols}


def pack(request: Json) -> Json:
    """OWN-1 to OWN-4."""
    streams = [parse_own_state(state) for state in request["states"]]
    return {"hex": own.pack(parse_format(request), streams).hex()}


def unpack(request: Json) -> Json:
    """OWN-5."""
    if not 0 <= request["padding"] <= 255:
        raise Refusal("OWN-5", "the padding is not in 0..255")
    streams, used = own.unpack(parse_format(request), request["streams"],
                               parse_hex(request["hex"]), request["padding"])
    return {"hex": b"".join(streams).hex(), "sizes": [len(each) for each in streams], "used": used}


def own_encode(request: Json) -> Json:
    """OWN-6."""
    return {"hex": term.alone(own.encode(parse_bits(request["bits"]), request["p"])).hex()}


def own_decode(request: Json) -> Json:
    """OWN-6."""
    return {"bits": own.decode(parse_hex(request["hex"]), request["p"])}


def own_pack(request: Json) -> Json:
    """OWN-7, OWN-8."""
    encoders = [own.encode(parse_bits(each["bits"]), each["p"]) for each in request["messages"]]
    streams = [own.from_state(bytes(e.body), 32, e.low, e.range) for e in encoders]
    return {"hex": own.pack(parse_format(request), streams).hex()}


def own_unpack(request: Json) -> Json:
    """OWN-9."""
    messages = request["messages"]
    streams, _ = own.unpack(parse_format(request), len(messages), parse_hex(request["hex"]), 0)
    return {"bits": [own.decode(stream, each["p"]) for stream, each in zip(streams, messages)]}


# PROTO-5
OPERATIONS: dict[str, Callable[[Json], Json]] = {
    "bounded.encode": bounded_encode,
    "bounded.decode": bounded_decode,
    "rtc.encode": rtc_encode,
    "rtc.decode": rtc_decode,
    "index.encode": index_encode,
    "index.decode": index_decode,
    "terminate": terminate,
    "join": join,
    "frame.encode": frame_encode,
    "frame.decode": frame_decode,
    "mixed.terminate": mixed_terminate,
    "mixed.join": mixed_join,
    "mixed.encode": mixed_encode,
    "mixed.decode": mixed_decode,
    "gaussian.table": gaussian_table,
    "gaussian.indexes": gaussian_indexes,
    "file.encode": file_encode,
    "file.decode": file_decode,
    "pack": pack,
    "unpack": unpack,
    "own.encode": own_encode,
    "own.decode": own_decode,
    "own.pack": own_pack,
    "own.unpack": own_unpack,
}


def answer(request: Json) -> Json:
    """PROTO-3, PROTO-4: the reply. Only a Refusal is caught, so a bug cannot pass for one."""
    if request["op"] == "hello":
        return {"name": "python", "protocol": 1, "ops": list(OPERATIONS)}
    if request["op"] not in OPERATIONS:
        return {"unsupported": True}
    try:
        return OPERATIONS[request["op"]](request)
    except Refusal as refusal:
        return {"error": str(refusal)}


def main() -> None:
    """PROTO-1: one line out for each line in."""
    for line in sys.stdin.buffer:
        print(json.dumps(answer(json.loads(line))), flush=True)


if __name__ == "__main__":
    main()
