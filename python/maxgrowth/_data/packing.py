"""Unpacks gzip, bzip2 and xz."""

import bz2
import lzma
import re
import zlib
from collections.abc import Callable
from typing import Protocol


class _Decompressor(Protocol):
    """Of one stream. A file may hold several, one after another."""

    @property
    def eof(self) -> bool: ...
    @property
    def unused_data(self) -> bytes: ...
    def decompress(self, data: memoryview, max_length: int, /) -> bytes: ...


_FORMATS: dict[bytes, Callable[[], _Decompressor]] = {
    rb"\x1f\x8b": lambda: zlib.decompressobj(wbits=16 + zlib.MAX_WBITS),
    rb"BZh[1-9](?:1AY&SY|\x17rE8P\x90)": bz2.BZ2Decompressor,
    rb"\xfd7zXZ": lzma.LZMADecompressor,
}
_PADDING = re.compile(rb"\0*")
# What follows a stream is copied, so the file is fed in pieces.
_PIECE = 1 << 16


def unpacked(content: bytes, limit: int) -> bytes:
    """All the streams, or their first `limit` bytes. Other content comes back as it is.

    The file classes of the standard library would drop a damaged later stream in silence.
    """
    for mark, decompressor in _FORMATS.items():
        if re.match(mark, content):
            try:
                return _streams(content, decompressor, limit)
            except (OSError, EOFError, zlib.error, lzma.LZMAError) as error:
                raise ValueError(f"it is a damaged compressed file ({error})") from None
    return content


def _streams(content: bytes, decompressor: Callable[[], _Decompressor], limit: int) -> bytes:
    result, position = bytearray(), 0
    while position < len(content):
        stream = decompressor()
        while not stream.eof:
            piece = memoryview(content)[position : position + _PIECE]
            if not piece:
                raise EOFError("it ends in the middle of a stream")
            result += stream.decompress(piece, limit - len(result))
            if len(result) >= limit:
                return bytes(result)
            position += len(piece)
        position -= len(stream.unused_data)
        if padding := _PADDING.match(content, position):
            position = padding.end()
    return bytes(result)
