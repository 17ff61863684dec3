"""The bytes of a file to its text."""

from __future__ import annotations

import codecs
import re

from consequent.syntax.lines import LineIndex

# UTF-32's little-endian mark starts with UTF-16's, so it is tried first.
_MARKS = (
    (codecs.BOM_UTF32_LE, "UTF-32-LE"),
    (codecs.BOM_UTF32_BE, "UTF-32-BE"),
    (codecs.BOM_UTF8, "UTF-8"),
    (codecs.BOM_UTF16_LE, "UTF-16-LE"),
    (codecs.BOM_UTF16_BE, "UTF-16-BE"),
)
_SAMPLE_LENGTH = 4096
_LEAST_ASCII_SHARE = 0.2
_CONTROL = re.compile(r"[\x00-\x08\x0e-\x19\x1c-\x1f]")
_BINARY = "this is a binary file, not Scala source (it holds {}); check the `.scala` file instead"


class DecodingError(ValueError):
    """The file is not text in a Unicode encoding. `line` and `column` count from 1."""

    def __init__(self, message: str, line: int, column: int) -> None:
        super().__init__(message, line, column)
        self.message = message
        self.line = line
        self.column = column

    def __str__(self) -> str:
        return f"line {self.line}: {self.message}"


def decode(data: bytes) -> str:
    """Reads UTF-8, UTF-16 or UTF-32, and drops a byte-order mark. Line ends stay as they are."""
    mark, encoding = next(
        ((mark, name) for mark, name in _MARKS if data.startswith(mark)), (b"", _guess(data))
    )
    data = data[len(mark) :]
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError as error:
        before = data[: error.start].decode(encoding)
        raise _error_after(before, _explain(data, error.start, encoding)) from None
    if "\0" in text:
        raise _error_after(text[: text.index("\0")], _BINARY.format("a zero byte"))
    return text


def _guess(data: bytes) -> str:
    """Source code has much ASCII, so the places of the zero bytes give a wide encoding away."""
    sample = data[:_SAMPLE_LENGTH]
    if b"\0" not in sample:
        return "UTF-8"
    for encoding in ("UTF-32-LE", "UTF-32-BE", "UTF-16-LE", "UTF-16-BE"):
        try:
            text = codecs.getincrementaldecoder(encoding)().decode(sample)
        except UnicodeDecodeError:
            continue
        much_ascii = len(text.encode("ascii", "ignore")) > len(text) * _LEAST_ASCII_SHARE
        if much_ascii and re.search(r"[ \r\n]", text) and not _CONTROL.search(text):
            return encoding
    return "UTF-8"


def _explain(data: bytes, bad: int, encoding: str) -> str:
    if encoding != "UTF-8":
        return f"the file is {encoding}, but is damaged or cut short here; save it again as UTF-8"
    if b"\0" in data:
        return _BINARY.format("zero bytes")
    return (
        f"the byte 0x{data[bad]:02X} is not UTF-8: the file seems to be in a legacy code page "
        "such as Windows-1252; save it as UTF-8"
    )


def _error_after(before: str, message: str) -> DecodingError:
    line, column = LineIndex(before).position(len(before))
    return DecodingError(message, line + 1, column + 1)
