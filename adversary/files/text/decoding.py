"""From a file's bytes to text in which every line ends in a line feed."""

import codecs
import lzma
import re
from collections.abc import Iterator

from adversary.files.limits import MAX_BYTES, MAX_ROW, require_at_most
from adversary.values.errors import BadInput

_MARKS = {  # UTF-32 goes first, as its mark starts like that of UTF-16.
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_NOT_TEXT = {
    (b"PK\x03\x04", b"\xd0\xcf\x11\xe0"): "a workbook or an archive; save the sheet as CSV",
    (b"\x1f\x8b", b"\xfd7zXZ"): "compressed; unpack it first",
    (b"%PDF-",): "a PDF; paste its intervals into a text file",
}
_REPLACED = (
    dict.fromkeys(("\r\r\n", "\r\n", "\r", "\N{LINE SEPARATOR}", "\N{PARAGRAPH SEPARATOR}"), "\n")
    | dict.fromkeys("\N{NO-BREAK SPACE}\N{THIN SPACE}\N{NARROW NO-BREAK SPACE}", " ")
    | dict.fromkeys("\N{BYTE ORDER MARK}\N{ZERO WIDTH SPACE}\x1a", "")
)
_MARKDOWN_FENCE = re.compile(r"^```\w*+ *+$", re.MULTILINE)


def decode(content: str | bytes) -> str:
    text = content if isinstance(content, str) else _decode_bytes(unpacked(content))
    for old, new in _REPLACED.items():
        text = text.replace(old, new)
    if "```" in text:
        text = _MARKDOWN_FENCE.sub("", text)
    if "\0" in text:
        raise at_line(line_of(text, text.index("\0")), "there is a null byte, so this is not a text file")
    return text


def unpacked(content: bytes) -> bytes:
    if not content.startswith(b"\xfd7zXZ\x00"):
        return content
    unpacker, plain = lzma.LZMADecompressor(memlimit=MAX_BYTES), bytearray()
    try:
        while not unpacker.eof:
            if unpacker.needs_input and not content:
                raise BadInput("the compressed file is cut short")
            plain += unpacker.decompress(content, max_length=2**22)
            require_at_most(MAX_BYTES, len(plain), "bytes after unpacking")
            content = b""
    except lzma.LZMAError as error:
        raise BadInput(f"the compressed file is broken: {error}") from error
    if unpacker.unused_data.strip(b"\0"):
        raise BadInput("more follows the first compressed stream; unpack the file first")
    return bytes(plain)


def _decode_bytes(content: bytes) -> str:
    for starts, kind in _NOT_TEXT.items():
        if content.startswith(starts):
            raise BadInput(f"this is {kind}")
    encoding = _wide_encoding(content)
    try:
        return content.decode(encoding or "utf-8")
    except UnicodeDecodeError as error:
        if encoding:
            raise BadInput(f"this starts as {encoding.upper()}, but breaks off at byte {error.start}") from error
        # The old code pages agree on digits and brackets, so a wrong guess can only garble a title.
        return content.decode("cp1252", errors="replace")


def _wide_encoding(content: bytes) -> str | None:
    for mark, encoding in _MARKS.items():
        if content.startswith(mark):
            return encoding
    even, odd = content[:200:2].count(0), content[1:200:2].count(0)
    if abs(even - odd) > len(content[:200]) // 4:
        return "utf-16-be" if even > odd else "utf-16-le"
    return None


def lines_of(text: str) -> Iterator[str]:
    """One at a time, each with its line feed, so that a large file is never held twice."""
    for match in re.finditer(r".*\n|.+", text):
        if match.end() - match.start() > MAX_ROW:
            raise at_line(line_of(text, match.start()), f"it is longer than the limit of {MAX_ROW:,} characters")
        yield match[0]


def blanked(start: re.Pattern[str], text: str) -> str:
    """The text with only the line feeds left of what the pattern matches at its start."""
    match = start.match(text)
    return "\n" * match[0].count("\n") + text[match.end() :] if match and match[0] else text


def line_of(text: str, position: int) -> int:
    return text.count("\n", 0, position) + 1


def at_line(line: int, cause: object) -> BadInput:
    return BadInput(f"line {line}: {cause}")
