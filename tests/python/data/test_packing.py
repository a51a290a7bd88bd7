import bz2
import gzip
import lzma

import pytest

PACKERS = [gzip.compress, bz2.compress, lzma.compress]


@pytest.mark.parametrize("level", range(1, 10))
def test_every_level_of_bzip2(read, level):
    assert read(bz2.compress(b"1.5\n4\n", level)) == [1.5, 4]


@pytest.mark.parametrize("pack", PACKERS)
@pytest.mark.parametrize("padding", [b"", bytes(4), bytes(100_000)], ids=len)
def test_every_stream_is_read(read, pack, padding):
    streams = [pack(b""), pack(b"1.5\n4"), pack(b".5\n"), pack(b"7\n")]
    assert read(padding.join(streams) + padding) == [1.5, 4.5, 7]


@pytest.mark.parametrize("pack", PACKERS)
def test_a_damaged_later_stream_is_an_error(read, pack):
    first, second = pack(b"1.5\n4\n"), pack(b"7\n8\n" * 50)
    flipped = second[:20] + bytes([second[20] ^ 0xFF]) + second[21:]
    for damaged in (second[:-5], second[:3], b"?" + second[1:], flipped, b"9\n"):
        with pytest.raises(ValueError, match="damaged compressed file"):
            read(first + damaged)


def test_text_that_starts_like_bzip2(read):
    assert read("BZh1 trial\n1.5\n4\n") == [1.5, 4]
