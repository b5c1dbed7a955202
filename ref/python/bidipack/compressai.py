"""CompressAI's models, coded by bidipack: see use(), and docs/compressai.md.

use() leaves a mark on each module of a model, and wraps methods of their classes and of
compressai.ans. A wrapper does nothing but call the original unless it finds a mark, so other
models are left as they are, and a copy or a pickle of a model carries the choice with it."""
from __future__ import annotations

import contextvars
import functools
import importlib
import inspect
import threading
import weakref
from collections.abc import Callable
from typing import Any, TypeVar

import numpy as np

from . import _arrays as arrays
from ._ans import (MOST_STREAMS, BufferedRansEncoder, Prepared, RansDecoder, RansEncoder, Reading,
                   string_of)
from ._frames import Encoder
from ._library import integer, options, refusal
from ._tables import Tables

__all__ = ["BufferedRansEncoder", "RansDecoder", "RansEncoder", "use"]

Model = TypeVar("Model")
_Method = Callable[..., Any]

# A stream costs under a byte, and the vector engines gain up to 64 of them.
_STREAM_SYMBOLS, _ENOUGH_STREAMS = 8192, 64

_running: contextvars.ContextVar[_Mark | None] = contextvars.ContextVar("bidipack", default=None)
_twins: weakref.WeakKeyDictionary[object, Any] = weakref.WeakKeyDictionary()
_wrappers: weakref.WeakSet[_Method] = weakref.WeakSet()
_wrapping = threading.Lock()


def use(model: Model, *, streams: int | None = None, threads: int = 1) -> Model:
    """Makes compress() and decompress() of a model, and of each module in it, go through bidipack
    with the model's own tables. Returns the model.

    An entropy model's string gets `streams` streams, 1 to 256, or by default as many as suit its
    length, up to 64. The string records them."""
    if streams is not None:
        streams = integer("streams", streams, 1, MOST_STREAMS)
    options(threads=threads)
    modules = getattr(model, "modules", None)
    if modules is None:
        raise refusal(f"use() takes a torch.nn.Module, not {type(model).__name__}")
    for module in modules():
        if hasattr(type(module), "compress") or hasattr(type(module), "decompress"):
            vars(module)["_bidipack"] = _Mark(type(module), streams, threads)
    return model


class _Mark:
    """Pickles of models name this class and its arguments, so both must stay."""

    def __init__(self, cls: type, streams: int | None, threads: int) -> None:
        self.cls, self.streams, self.threads = cls, streams, threads
        self.own_tables, self.listed_tables = Prepared(), Prepared()
        with _wrapping:
            _wrap_ans()
            for base in cls.__mro__:
                _wrap_class(base)

    def __reduce__(self) -> tuple[object, ...]:
        return _Mark, (self.cls, self.streams, self.threads)


def _wrap(cls: type, name: str, make: Callable[[_Method], _Method]) -> None:
    original = getattr(cls, name)
    if not (inspect.isfunction(original) and original in _wrappers):
        wrapper = functools.wraps(original)(make(original))
        _wrappers.add(wrapper)
        setattr(cls, name, wrapper)


# ---- Models that call compressai.ans themselves ----------------------------

def _wrap_ans() -> None:
    ans = importlib.import_module("compressai.ans")
    for ours in BufferedRansEncoder, RansEncoder, RansDecoder:
        theirs = getattr(ans, ours.__name__)
        for name in vars(ours):
            if theirs is not ours and not name.startswith("_") and hasattr(theirs, name):
                _wrap(theirs, name, functools.partial(_diverted, ours, name))


def _diverted(ours: type, name: str, original: _Method) -> _Method:
    """While a marked module runs, each of CompressAI's coders has one of ours act for it,
    and a string that ours has begun is ours to end."""
    resumes = ours is BufferedRansEncoder or name == "decode_stream"

    def method(self: object, *arguments: Any, **keywords: Any) -> Any:
        mark = _running.get()
        if mark is not None:
            twin = _twins.get(self) or _twins.setdefault(self, ours())
            twin._prepared = mark.listed_tables
        elif resumes and self in _twins:
            twin = _twins[self]
        else:
            _twins.pop(self, None)
            return original(self, *arguments, **keywords)
        if name == "flush":
            del _twins[self]
        return getattr(twin, name)(*arguments, **keywords)
    return method


# ---- Entropy models --------------------------------------------------------

def _wrap_class(cls: type) -> None:
    direct: dict[str, _Method] = {}
    if cls.__module__.startswith("compressai.entropy_models"):
        if cls.__name__ in ("EntropyModel", "EntropyModelVbr"):
            direct = {"compress": _compress, "decompress": _decompress}
        elif cls.__name__ == "GaussianConditional":
            _wrap(cls, "build_indexes", _bisecting)
    for name in "compress", "decompress":
        if inspect.isfunction(vars(cls).get(name)):
            _wrap(cls, name, functools.partial(_marked, direct.get(name)))


def _marked(direct: _Method | None, original: _Method) -> _Method:
    """Releases and forks differ in their parameters, so `direct` gets them by name. Where it does
    not know one, the original runs, and its lists reach us through compressai.ans."""
    signature = inspect.signature(original)
    if direct and not set(signature.parameters) <= set(inspect.signature(direct).parameters):
        direct = None

    def run(mark: _Mark, *arguments: Any, **keywords: Any) -> Any:
        _running.set(mark)
        if direct is None:
            return original(*arguments, **keywords)
        bound = signature.bind(*arguments, **keywords)
        bound.apply_defaults()
        return direct(**bound.arguments)

    def method(self: object, *arguments: Any, **keywords: Any) -> Any:
        mark = vars(self).get("_bidipack")
        if mark is None:
            return original(self, *arguments, **keywords)
        return contextvars.copy_context().run(run, mark, self, *arguments, **keywords)
    return method


def _tables_of(model: Any) -> Tables:
    model._check_cdf_size()
    model._check_cdf_length()
    model._check_offsets_size()
    mark: _Mark = model._bidipack
    return mark.own_tables(model._quantized_cdf, model._cdf_length, model._offset)


def _batch_of(indexes: Any) -> arrays.Array:
    if len(indexes.shape) < 2:
        raise refusal(f"the shape {tuple(indexes.shape)} lacks an axis of batches or of channels")
    return arrays.view("indexes", indexes.int())


def _compress(self: Any, inputs: Any, indexes: Any, means: Any = None,
              qs: Any = None) -> list[bytes]:
    batch, tables = _batch_of(indexes), _tables_of(self)
    if inputs.shape != indexes.shape:
        raise refusal(f"the inputs have the shape {tuple(inputs.shape)}, and the indexes "
                      f"{batch.shape}")
    symbols = (self.quantize(inputs, "symbols", means) if qs is None else
               self.quantize_variable(inputs, "symbols", means=means, qs=qs))
    suited = min(max(batch[:1].size // _STREAM_SYMBOLS, 1), _ENOUGH_STREAMS)
    streams = self._bidipack.streams or 1 << suited.bit_length() - 1
    encoder = Encoder(streams, threads=self._bidipack.threads)
    strings = []
    for values, side in zip(arrays.view("symbols", symbols.int()), batch):
        encoder.encode(values, indexes=side, tables=tables)
        strings.append(string_of(encoder, streams))
    return strings


def _decompress(self: Any, strings: Any, indexes: Any, dtype: Any = None, means: Any = None,
                qs: Any = None) -> Any:
    batch, tables = _batch_of(indexes), _tables_of(self)
    if not isinstance(strings, (list, tuple)) or len(strings) != len(batch):
        raise refusal(f"indexes of the shape {batch.shape} need a list of {len(batch)} strings")
    if means is not None and tuple(means.shape) not in (
            batch.shape, batch.shape[:2] + (1,) * (batch.ndim - 2)):
        raise refusal(f"the means have the shape {tuple(means.shape)}, and the indexes "
                      f"{batch.shape}")

    decoded = [Reading(string, self._bidipack.threads).whole(side, tables)
               for string, side in zip(strings, batch)]
    joined = decoded[0] if len(decoded) == 1 else np.array(decoded, np.int32)
    symbols = importlib.import_module("torch").from_numpy(joined.reshape(batch.shape))
    symbols = symbols.to(self._quantized_cdf.device)
    if qs is not None:
        return self.dequantize_variable(symbols, means=means, dtype=dtype, qs=qs)
    return self.dequantize(symbols, means, *[dtype] * (dtype is not None))


def _bisecting(original: _Method) -> _Method:
    """The same indexes by a binary search, where CompressAI makes a pass for each table."""
    def build_indexes(self: Any, scales: Any) -> Any:
        bounds = self.scale_table[:-1]
        if ("_bidipack" not in vars(self) or scales.dtype != bounds.dtype or len(bounds) == 0
                or scales.element_size() < 4 or not (bounds[:-1] <= bounds[1:]).all()):
            return original(self, scales)
        scales = self.lower_bound_scale(scales).contiguous()
        return importlib.import_module("torch").bucketize(scales, bounds, out_int32=True)
    return build_indexes
