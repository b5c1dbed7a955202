"""Tables, Encoder and Decoder, and that no use of them harms the interpreter."""
import copy
import pickle
import re
import sys
import threading
from concurrent.futures import ThreadPoolExecutor

import tap
from kit import (EXAMPLE_FRAME, EXAMPLE_SYMBOLS, EXAMPLE_TABLE, assert_same, bidipack, latents, np,
                 python, raises, refused)

Decoder, Encoder, Tables = bidipack.Decoder, bidipack.Encoder, bidipack.Tables


def listed(tables):
    return [(offset, cdf.tolist()) for offset, cdf in tables]


def test_the_prototypes_and_constants_are_those_of_the_header():
    library = bidipack._library
    header = (tap.SOURCE / "ref/include/bidipack.h").read_text()
    kinds = {"void": None, "int32_t": library.c_int32, "int64_t": library.c_int64,
             "uint64_t": library.c_uint64, "size_t": library.c_size_t, "double": library.c_double,
             "unsigned": library.c_uint}
    for name, prototype in library.PROTOTYPES.items():
        result, arguments = re.findall(rf"BDP_API ([^(]*)\bbdp_{name}\(([^)]*)\);", header)[0]
        declared = [result, *arguments.split(",")][:1 if arguments == "void" else None]
        assert ["*" if "*" in text else kinds.get(text.split()[0], library.c_int)
                for text in declared] == [
            "*" if kind and kind.__name__.endswith(("_p", "LP_c_ulong", "LP_c_ulonglong")) else kind
            for kind in prototype], name
    for name, value in re.findall(r"BDP_ERR_(\w+) = (\d+)", header):
        assert getattr(library, name, int(value)) == int(value), name


def test_the_example_of_the_specification():
    tables, encoder, decoder = Tables(EXAMPLE_TABLE), Encoder(4), Decoder(4)
    for _ in range(2):
        encoder.encode(EXAMPLE_SYMBOLS, tables=tables)
        assert encoder.finish() == EXAMPLE_FRAME
        decoder.start(EXAMPLE_FRAME + b"more")
        assert decoder.decode(16, tables=tables).tolist() == EXAMPLE_SYMBOLS
        assert decoder.finish() == len(EXAMPLE_FRAME)


def test_a_pass_may_depend_on_those_before():
    y, scales = latents((2, 8, 300))
    options = {"streams": 9, "layout": "fb", "index": "bic", "split": "blocks"}
    with Encoder(**options) as encoder, Decoder(**options, engine="ref") as decoder:
        encoder.encode(y[0], scales=scales[0])
        encoder.encode([], indexes=[])
        encoder.encode(y[1], scales=abs(y[0]).mean(axis=1))
        decoder.start(encoder.finish())
        first = decoder.decode(scales=scales[0], dtype=np.int16)
        assert_same(first, y[0])
        assert_same(decoder.decode((8, 300), scales=abs(first).mean(axis=1)), y[1].astype("i4"))
        decoder.finish()


def test_errors_carry_their_place_and_end_with_the_frame():
    tables, encoder, decoder = Tables(EXAMPLE_TABLE), Encoder(4), Decoder(4)
    error = refused("TAB-5", encoder.encode, [0] * 8, indexes=[0] * 6 + [1, 0], tables=tables)
    assert (error.status, error.stream, error.table, error.position) == (
        "BDP_ERR_TABLE_INDEX", 2, 1, 6)
    refused("TAB-5", encoder.finish)
    refused("give scales or indexes", encoder.encode, [0])
    encoder.encode(EXAMPLE_SYMBOLS, tables=tables)
    assert encoder.finish() == EXAMPLE_FRAME

    refused("start()", decoder.decode, 1, tables=tables)
    refused("start()", decoder.finish)
    assert refused("FRAME-4", decoder.start, EXAMPLE_FRAME[:-1]).offset == 6
    decoder.start(EXAMPLE_FRAME)
    refused("shape", decoder.decode, tables=tables)
    refused("shape", decoder.decode, -1, tables=tables)
    refused("dtype", decoder.decode, 1, tables=tables, dtype="f4")
    decoder.decode(3, tables=tables)
    refused("FRAME-", decoder.finish)


def test_tables_come_in_each_form_and_are_checked():
    rows = [(-1, EXAMPLE_TABLE["cdf"]), (5, [0, 1, 65536])]
    parts = np.array([rows[0][1], rows[1][1] + [0, 0]]), [5, 3], np.array([-1.0, 5.0])
    dicts = [{"offset": offset, "cdf": cdf} for offset, cdf in rows]
    np.savez("t.npz", **dict(zip(["y._quantized_cdf", "y._cdf_length", "y._offset"], parts)))
    tables = Tables(rows)
    for same in (Tables(dicts), Tables({"tables": dicts}), Tables.from_cdfs(*parts), Tables(tables),
                 Tables(np.load("t.npz")), copy.copy(tables), pickle.loads(pickle.dumps(tables))):
        assert listed(same) == rows
        assert same.add_probabilities(0, [1, 3], escape=4) == 2
        assert np.allclose(same[-1][1], [0, 8192, 32768, 65536], atol=2)
    assert (refused("TAB-2", tables.add, 0, [0, 9, 8, 65536]).table, len(tables)) == (2, 2)
    refused("wrapped", tables.add, 0, np.array([0, 40000, 65536]).astype("i2"))
    refused("ends at 4096, so scale", tables.add, 0, [0, 9, 4096])
    refused("whole number", tables.add, 0, [0, 0.5, 1])
    refused("does not fit", tables.add, 0, [0, 9, 2**32 + 65536])
    refused("offset", tables.add, 2**32, [0, 9, 65536])
    refused("one axis", tables.add, 0, parts[0])
    refused("its row holds 5", Tables.from_cdfs, parts[0], [5, 6], [0, 0])
    refused("2 cdf rows", Tables.from_cdfs, parts[0], [5], [0, 0])
    refused("table 0", Tables, [7])
    raises(IndexError, tables.__getitem__, 2)
    assert len(Tables.gaussian()) == 64


def test_closed_handles_refuse_and_coders_are_not_copied():
    tables, encoder, decoder = Tables(EXAMPLE_TABLE), Encoder(), Decoder()
    for coder in encoder, decoder:
        for duplicate in copy.copy, copy.deepcopy, pickle.dumps:
            raises(TypeError, duplicate, coder)
    rows = iter(tables)
    for handle in 2 * [tables, encoder, decoder]:
        handle.close()
    assert listed(rows) == [(-1, EXAMPLE_TABLE["cdf"])]
    for function, *arguments in [(len, tables), (tables.add, 0, [0, 1, 65536]), (encoder.finish,),
                                 (decoder.start, b""), (decoder.finish,), (copy.copy, tables)]:
        refused("closed", function, *arguments)
    refused("closed", Encoder().encode, [0], tables=tables)


def test_a_frame_may_be_changed_or_dropped_while_it_is_open():
    y, scales = latents(50000)
    for engine in "ref", "fast":
        encoder, decoder = Encoder(8), Decoder(8, engine=engine)
        encoder.encode(y, scales=scales)
        frame = bytearray(encoder.finish())
        decoder.start(frame)
        frame[:] = bytes(len(frame))
        frame.clear()
        assert (decoder.decode(scales=scales) == y).all()
        decoder.finish()


def test_threads_take_turns_on_one_handle_while_its_tables_grow():
    y, tables = latents(64 * 500)[0], Tables(EXAMPLE_TABLE)
    indexes = np.zeros(y.size, "u1")
    shared, alone, decoder = Encoder(64), Encoder(64), Decoder(64)
    for _ in range(40):
        alone.encode(y, tables=tables)

    def grow():
        return [tables.add(0, [0, 9, 65536]) for _ in range(10)]

    with ThreadPoolExecutor(4) as pool:
        def run(job):
            futures = [pool.submit(each) for _ in range(40) for each in (job, grow)]
            return [future.result() for future in futures][::2]

        run(lambda: shared.encode(y, indexes=indexes, tables=tables))
        frame = shared.finish()
        assert frame == alone.finish()
        decoder.start(frame)
        assert (np.array(run(lambda: decoder.decode(indexes=indexes, tables=tables))) == y).all()
    assert (decoder.finish(), len(tables)) == (len(frame), 801)


def test_other_threads_run_during_a_call():
    y, tables, encoder = np.zeros(4 * 10**6, "i2"), Tables(EXAMPLE_TABLE), Encoder(engine="ref")
    interval, seen = sys.getswitchinterval(), []

    def work():
        for _ in range(100):
            if not any(seen):
                encoder.encode(y, tables=tables)

    sys.setswitchinterval(1000)  # now only a thread that lets go of the GIL loses it
    thread = threading.Thread(target=work)
    thread.start()
    while thread.is_alive():
        seen.append(encoder._lock.locked())
        thread.join(1e-3)
    sys.setswitchinterval(interval)
    assert any(seen)


def test_closing_scribbling_interrupts_forks_and_exit_in_mid_call_do_no_harm():
    python("""
        import contextlib, os, signal, sys, threading, time
        import numpy as np
        import bidipack

        y, indexes = np.ones(200000, "i4"), np.full(200000, 20, "i4")
        data = bidipack.encode(y, indexes=indexes, streams=64)
        handles = []

        def work():
            handles[:] = tables, encoder, decoder = (
                bidipack.Tables.gaussian(), bidipack.Encoder(64, threads=2), bidipack.Decoder(64))
            encoder.encode(y, indexes=indexes, tables=tables)
            decoder.start(encoder.finish())
            decoder.decode(indexes=indexes, tables=tables)
            decoder.finish()
            bidipack.decode(bidipack.encode(y, indexes=indexes), indexes=indexes)

        encoder = bidipack.Encoder(1024, threads=2)
        encoder.encode(y, indexes=indexes)
        if os.fork() == 0:
            signal.alarm(60)
            with contextlib.suppress(bidipack.Error):
                encoder.finish()
                os._exit(1)
            del encoder
            os._exit(bidipack.encode(y, indexes=indexes, streams=64, threads=2) != data)
        assert os.wait()[1] == 0

        def interrupt(number, frame):
            if frame.f_code.co_name != "<module>":
                raise KeyboardInterrupt

        # Python reports one that comes during a finalizer, and goes on.
        sys.unraisablehook = lambda fault: (fault.exc_type is KeyboardInterrupt
                                            or sys.__unraisablehook__(fault))
        signal.signal(signal.SIGALRM, interrupt)
        for i in range(1, 60):
            signal.setitimer(signal.ITIMER_REAL, i * 1e-4)
            try:
                work()
            except KeyboardInterrupt:
                pass
            signal.setitimer(signal.ITIMER_REAL, 0)
            for handle in handles[1:]:
                assert not handle._lock.locked()
        assert bidipack.encode(y, indexes=indexes, streams=64) == data

        def for_ever():
            while True:
                with contextlib.suppress(bidipack.Error):
                    work()

        threading.Thread(target=for_ever, daemon=True).start()
        for i in range(150):
            indexes[i::997] = [20, -1, 2**30, 63][i % 4]
            y[i::991] = 2**30 - i
            time.sleep(1e-3)
            indexes[:] = 20
            if i % 7 == 0:
                handles[i % 3].close()
    """)


tap.main()
