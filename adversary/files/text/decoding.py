"""From a file's bytes to text in which every line ends in a line feed."""

import lzma
import re

from adversary.files.limits import MAX_BYTES, require_at_most
from adversary.values.errors import BadInput

_REPLACED = (
    dict.fromkeys(("\r\r\n", "\r\n", "\r", "\N{LINE SEPARATOR}", "\N{PARAGRAPH SEPARATOR}"), "\n")
    | dict.fromkeys("\N{NO-BREAK SPACE}\N{THIN SPACE}\N{NARROW NO-BREAK SPACE}", " ")
    | dict.fromkeys("\N{BYTE ORDER MARK}\N{ZERO WIDTH SPACE}\x1a", "")
)


def decode(content: str | bytes) -> str:
    if isinstance(content, bytes):
        from charset_normalizer import from_bytes

        content = unpacked(content)
        # Short text with no null byte would pass for Chinese in UTF-16. Brackets and digits would pass for noise.
        known = ["utf_16", "utf_16_le", "utf_16_be", "utf_32"] if b"\0" in content else ["utf_8", "cp1252"]
        readings = from_bytes(content, cp_isolation=known, threshold=100)
        best = next((each for each in readings if each.encoding == "utf_8"), readings.best())
        content = str(best) if best is not None else "\0"
    if "\0" in content:
        raise BadInput("this is not text in UTF-8, UTF-16 or Windows-1252; unpack an archive, save a workbook as CSV")
    for old, new in _REPLACED.items():
        content = content.replace(old, new)
    return re.sub(r"(?m)^```\w* *$", "", content) if "```" in content else content


def unpacked(content: bytes) -> bytes:
    if not content.startswith(b"\xfd7zXZ\x00"):
        return content
    unpacker = lzma.LZMADecompressor(memlimit=MAX_BYTES)
    try:
        plain = unpacker.decompress(content, max_length=MAX_BYTES + 1)
    except lzma.LZMAError as error:
        raise BadInput(f"the compressed file is broken: {error}") from error
    require_at_most(MAX_BYTES, len(plain), "bytes after unpacking")
    if not unpacker.eof or unpacker.unused_data.strip(b"\0"):
        raise BadInput("the compressed file is cut short, or more follows its first stream")
    return plain


def line_of(text: str, position: int) -> int:
    return text.count("\n", 0, position) + 1


def at_line(line: int, cause: object) -> BadInput:
    return BadInput(f"line {line}: {cause}")
