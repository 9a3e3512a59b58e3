"""Bytes to text, however the file was compressed, encoded and broken into lines."""

import bz2
import codecs
import gzip
import lzma
import re
import unicodedata
import zlib
from collections.abc import Callable

from syntagma.base.errors import InputError, warn

_COMPRESSED: list[tuple[bytes, Callable[[bytes], bytes]]] = [
    (rb"\x1f\x8b", gzip.decompress),
    (rb"BZh\d1AY&SY", bz2.decompress),
    (rb"\xfd7zXZ\x00", lzma.decompress),
]
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8",
}
_DOCUMENTS = (b"PK\x03\x04", b"%PDF-", b"\xd0\xcf\x11\xe0", b"{\\rtf")
_CONTROL = re.compile("[\x00-\x08\x0e-\x14\x16-\x19]")  # CHAT marks times with \x15.
_COLOUR_CODE = re.compile("\x1b\\[[0-9;]*[mK]")  # As `grep --color=always` leaves them.
_LINE_ENDS = ("\r\r\n", "\r\n", "\r")
_RARE_LINE_ENDS = ("\x85", "\u2028", "\u2029")  # They end lines only where nothing else does.


def decode(data: bytes, name: str) -> str:
    """Composed Unicode text with \\n line ends. `name` is the file's name, for messages."""
    data = decompress(data, name)
    if data.startswith(_DOCUMENTS):
        raise InputError(f"{name} is a binary document or archive. Save it as plain text.")
    text = _characters(data, name)
    if control := _CONTROL.search(text):
        raise _binary(name, control.start())
    for end in _LINE_ENDS:
        text = text.replace(end, "\n")
    if text.find("\n", 0, len(text) - 1) < 0:
        for end in _RARE_LINE_ENDS:
            text = text.replace(end, "\n")
    text = _COLOUR_CODE.sub("", text) if "\x1b" in text else text
    text = composed(text.replace("\ufeff", "").rstrip("\x1a"))
    if not text or text.isspace():
        raise InputError(f"{name} is empty. Check that it was written in full.")
    return text


def composed(text: str) -> str:
    return unicodedata.normalize("NFC", text)


def _binary(name: str, position: int) -> InputError:
    return InputError(
        f"{name}, position {position + 1}: this is a binary file, not text. "
        "Give plain or gzipped text."
    )


def _truncated(name: str, sign: str) -> InputError:
    return InputError(f"{name} is truncated or damaged: {sign}. Copy or download it again.")


def decompress(data: bytes, name: str) -> bytes:
    for magic, expand in _COMPRESSED:
        if re.match(magic, data):
            try:
                return expand(data)
            except (EOFError, OSError, ValueError, zlib.error, lzma.LZMAError):
                raise _truncated(name, "it does not decompress") from None
    return data


def _marked_encoding(data: bytes) -> str | None:
    for mark, encoding in _MARKS.items():
        if data.startswith(mark):
            return encoding
    # Without a mark, UTF-16 shows in the zero byte beside each ASCII character.
    even, odd = data[:4096:2].count(0), data[1:4096:2].count(0)
    if max(even, odd) > len(data[:4096]) // 8 and min(even, odd) * 10 < max(even, odd):
        return "utf-16-le" if odd > even else "utf-16-be"
    return None


def _characters(data: bytes, name: str) -> str:
    encoding = _marked_encoding(data)
    try:
        return data.decode(encoding or "utf-8")
    except UnicodeDecodeError as error:
        start = error.start
    line = data.count(b"\n", 0, start) + 1
    if encoding is None and (control := _CONTROL.search(data.decode("latin-1"))):
        raise _binary(name, control.start())
    lenient = data.decode("utf-8", "replace")
    valid = len(re.findall("[^\x00-\x7f\ufffd]", lenient))
    if encoding is not None or valid >= lenient.count("\ufffd"):
        if start >= len(data) - 3:
            raise _truncated(name, "it ends inside a character")
        raise InputError(
            f"{name}, line {line}: the file is {(encoding or 'utf-8').upper()}, but this part is "
            "in another encoding. Save all of it as UTF-8."
        )
    try:
        text = data.decode("cp1252")
    except UnicodeDecodeError:
        raise InputError(f"{name}, line {line}: unknown encoding. Save it as UTF-8.") from None
    warn(
        f"{name}, line {line}: not UTF-8, so read as Windows-1252. "
        f"If '{text[start]}' is the wrong character, save the file as UTF-8."
    )
    return text
