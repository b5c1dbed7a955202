"""Parallel entropy coding of latents: arrays in, bytes out. See docs/python.md.

    data = bidipack.encode(y, scales=s, streams=64)
    y = bidipack.decode(data, scales=s)
"""
from . import compressai
from ._files import decode, encode, salvage
from ._frames import Decoder, Encoder
from ._library import Error
from ._library import lib as _lib
from ._packing import State, pack, unpack
from ._tables import Tables, scale_indexes

__all__ = ["Decoder", "Encoder", "Error", "State", "Tables", "compressai", "decode", "encode",
           "pack", "salvage", "scale_indexes", "unpack"]
__version__: str = _lib.bdp_version().decode()
