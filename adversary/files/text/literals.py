"""Python's lists, sets and dicts, and what NumPy prints, as the JSON document that says the same."""

import ast
import re
import warnings
from typing import Any

from adversary.files.documents import Literal, unique_keys
from adversary.files.limits import MAX_LITERAL
from adversary.files.text.pasted import unwrapped

_ASSIGNMENT = re.compile(r"(?m)(?:^|[;,])[ \t]*+([\w.]++) *+(?:=|:(?= *\[))")
_QUOTED = r"""('[^'\n]*+'|"[^"\n]*+")"""
_BETWEEN_RECORDS = re.compile(rf"{_QUOTED}|(?<=[\])}}])\s*+(?=[\[({{])")
_BETWEEN_NUMBERS = re.compile(rf"{_QUOTED}|(?<=[\d.'])\s++(?=[-\d.'])")
_NOTATION = re.compile(r"[\[(][-+\d\s./eE]++,[-+\d\s./eE]++[\])]")
_CONSTANTS = {"true": True, "false": False, "null": None}


def literal_document(text: str, pairs: bool = False) -> Any:
    """None unless the text is a dict, several assignments, or a list of like records, which may be `pairs`.

    >>> literal_document("[[0 2] [5 7]]"), literal_document("x = [(0, 2, 'a')]")
    ([[0, 2], [5, 7]], [[0, 2, 'a']])
    """
    if len(text) > MAX_LITERAL:
        return None
    text, assignments = _ASSIGNMENT.subn(r",'\1':", unwrapped(text))
    text = "{" + text.replace(",", "", 1) + "}" if assignments > 1 else re.sub(r"\A\s*,'.*?':", "", text)
    is_notation = not pairs and _NOTATION.search(text)
    for gap in (_BETWEEN_RECORDS,) if "," in text else (_BETWEEN_RECORDS, _BETWEEN_NUMBERS):
        text = gap.sub(lambda match: match[1] or ",", text)
    source = ("(" + text.replace("\n", " ") + ")").encode(errors="replace")
    try:
        with warnings.catch_warnings(action="ignore"):
            document = _value(ast.parse(source, mode="eval").body, source)
    except (SyntaxError, ValueError, RecursionError, MemoryError):  # The last two are how the parser says "too deep".
        return None
    is_records = isinstance(document, list) and document and all(isinstance(item, list | dict) for item in document)
    if is_notation and (is_records or assignments > 1):
        return None
    return document if isinstance(document, dict) or is_records else None


def _value(node: ast.expr | None, source: bytes) -> Any:
    match node:
        case ast.List(items) | ast.Tuple(items) | ast.Set(items):
            if {ast.List, ast.Tuple} <= set(map(type, items)):
                raise ValueError("these brackets may mean closed and open")
            return [_value(item, source) for item in items]
        case ast.Dict(keys, values):
            return unique_keys([(str(_value(k, source)), _value(v, source)) for k, v in zip(keys, values, strict=True)])
        case ast.Call(ast.Name("array" | "tensor" | "EdgeView") | ast.Attribute(attr="array" | "tensor"), [content]):
            return _value(content, source)
        case ast.Constant(str() | int() | None as value):
            return value
        case ast.Name(name):
            return _CONSTANTS.get(name, name)
        case ast.Constant(float()) | ast.UnaryOp() | ast.BinOp():  # Its text, as a float has been rounded.
            number = Literal.__new__(Literal)
            number.text = source[node.col_offset : node.end_col_offset].decode()
            return number
    raise ValueError("this is no literal")
