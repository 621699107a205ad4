"""The witness file, of intervals or of a graph."""

import json
import re
from collections.abc import Callable, Hashable, Mapping
from numbers import Integral
from typing import Any, TypeVar

from adversary.files.documents import BadField, Literal
from adversary.files.graphs.interchange import simple_graph
from adversary.files.limits import MAX_COLUMNS, MAX_INTERVALS, MAX_JSON_VALUES, require_at_most
from adversary.files.text.columns import BadRow, meaning, read_columns
from adversary.files.text.ends import Told
from adversary.files.text.numerals import interval_text
from adversary.values.errors import BadInput, excerpt
from adversary.values.instance import Instance
from adversary.values.interval import Interval
from adversary.values.numbers import exact
from adversary.values.scope import FIRST_FIT
from adversary.values.witness import Graph, Witness

WITNESS = "witness/1"
GRAPH_WITNESS = "graph-witness/1"
_FIRST_FIT_NAMES = ("", "firstfit", "ff", "greedy")

Item = TypeVar("Item")
Fields = Mapping[str, Any]


def witness_document(w: Witness | Graph) -> dict[str, Any]:
    document: dict[str, Any]
    extras: dict[str, Any] = {}
    if isinstance(w, Graph):
        names = _vertex_names(w)
        edges = [[names[a], names[b]] for a, b in w.edges]
        document = {"format": GRAPH_WITNESS, "colors": w.colors, "order": list(names.values()), "edges": edges}
    else:
        intervals = list(map(interval_text, w.instance))
        document = {"format": WITNESS, "omega": w.omega, "colors": w.colors, "intervals": intervals}
        algorithm = w.algorithm != FIRST_FIT and w.algorithm
        extras = {"algorithm": algorithm, "constraints": list(w.constraints), "title": w.title, "note": w.note}
    extras["provenance"] = dict(w.provenance)
    return document | {key: value for key, value in extras.items() if value}


def _vertex_names(graph: Graph) -> dict[Hashable, int | str]:
    """Integers and strings stay. Any other vertex goes by its text, and by its place too if that is not unique."""
    names: dict[Hashable, int | str] = {v: int(v) if isinstance(v, Integral) else str(v) for v in graph.vertices}
    if len(set(names.values())) < len(names):
        return {vertex: f"{place}: {vertex}" for place, vertex in enumerate(graph.vertices, 1)}
    return names


def witness_json(w: Witness | Graph) -> str:
    """The text of a witness file, with one interval or edge to a line."""
    fields = []
    for key, value in witness_document(w).items():
        if key in ("intervals", "edges") and value:
            fields.append(f'  "{key}": [\n    ' + ",\n    ".join(map(json.dumps, value)) + "\n  ]")
        else:
            fields.append(f'  "{key}": {json.dumps(value, default=str)}')
    return "{\n" + ",\n".join(fields) + "\n}\n"


def witness_from_document(doc: Any, told: Told | None = None) -> Witness | Graph:
    """Reads a witness document, an answer that holds one, or a bare list of intervals. Claims are not tested."""
    told = told or Told()
    if isinstance(doc, list):
        return Witness(_instance(doc, "", told))
    fields = _fields(doc)
    if "witness" in fields and "intervals" not in fields:
        if fields["witness"] is None:
            raise BadField(f"this answer holds no witness: its verdict is {excerpt(fields.get('verdict'))}", "witness")
        fields = _fields(fields["witness"])
    if "intervals" not in fields and "format" not in fields and (records := _records(doc, told)):
        return Witness(_instance(records, "", told))
    if _format(fields) == GRAPH_WITNESS:
        return _graph(fields)
    return Witness(
        _instance(_required_list(fields, "intervals"), "intervals", told),
        _claim(fields, "omega"),
        _claim(fields, "colors"),
        tuple(_items(_optional(fields, "constraints", list), "constraints", _constraint)),
        _optional(fields, "title", str),
        _optional(fields, "note", str),
        _optional(fields, "provenance", dict),
        _algorithm(fields.get("algorithm")),
    )


def _algorithm(name: object) -> str:
    """The first release ignored this key, so a file may have FirstFit there in any spelling, or no name at all."""
    return name if isinstance(name, str) and re.sub(r"[\W_]", "", name.lower()) not in _FIRST_FIT_NAMES else FIRST_FIT


def _records(doc: Fields, told: Told) -> list[Any] | None:
    """An object of nothing but lists holds either columns, or rows under their labels."""
    lists = list(doc.values())
    if not all(isinstance(each, list) and len(each) == len(lists[0]) > 0 for each in lists):
        return None
    if (
        len(told.columns) == len(doc)
        or any(meaning(key)[0] in ("left", "interval") for key in doc)
        or [*doc] == ["l", "r"]
    ):
        return [dict(zip(doc, row, strict=True)) for row in zip(*lists, strict=True)]
    if len(lists) == 2:
        cause = f"{excerpt(list(doc))} may name two columns or two intervals"
        raise BadField(f"{cause}; for columns give --columns left,right, and for intervals put them in one list")
    return lists


def _fields(doc: Any) -> Fields:
    if not isinstance(doc, Mapping):
        raise BadInput(f"expected a witness or a list of intervals, not {excerpt(doc)}")
    fields: dict[str, Any] = {}
    for key, value in doc.items():
        name = str(key).strip().lower().replace("colours", "colors")
        if fields.setdefault(name, value) is not value:
            raise BadField(f"the key {excerpt(name)} occurs twice, in different spellings", str(key))
    return fields


def _format(fields: Fields) -> str:
    name = _optional(fields, "format", str).strip().lower() or WITNESS
    kind, _, version = name.partition("/")
    if name in (WITNESS, GRAPH_WITNESS):
        return name
    if f"{kind}/1" in (WITNESS, GRAPH_WITNESS) and version.isdecimal() and version.strip("0"):
        raise BadField(f"the format {excerpt(name)} is newer than {kind}/1; upgrade adversary to read it", "format")
    raise BadField(f"the format {excerpt(name)} is not that of a witness ({WITNESS} or {GRAPH_WITNESS})", "format")


def _optional(fields: Fields, key: str, kind: type[Item]) -> Item:
    value = fields.get(key)
    if value is None:
        return kind()
    if not isinstance(value, kind):
        expected = {"str": "a string", "list": "a list", "dict": "an object"}[kind.__name__]
        raise BadField(f"{key} must be {expected}, not {excerpt(value)}", key)
    return value


def _required_list(fields: Fields, key: str) -> list[Any]:
    if fields.get(key) is None:
        raise BadField(f"the list {key!r} is missing; the keys here are {excerpt(list(fields))}", key)
    return _optional(fields, key, list)


def _claim(fields: Fields, key: str) -> int | None:
    if fields.get(key) is None:
        return None
    fault = BadField(f"{key} must be a whole number, not {excerpt(fields[key])}", key)
    try:
        value = exact(_cell(fields[key]))
    except BadInput as error:
        raise fault from error
    if value.denominator != 1 or value < 0:
        raise fault
    return value.numerator


def _items(items: list[Any], key: str, read: Callable[[Any], Item]) -> list[Item]:
    values: list[Item] = []
    try:
        for item in items:
            values.append(read(item))
    except BadInput as error:
        raise BadField(f"item {len(values) + 1} of {key or 'the list'}: {error}", key, len(values)) from error
    return values


def _instance(items: list[Any], key: str, told: Told) -> Instance:
    """The strings, the lists and the objects are each read as a table."""
    require_at_most(MAX_INTERVALS, len(items), "intervals")
    tables = {}
    for kind in dict.fromkeys(map(type, items)):
        places = [place for place, item in enumerate(items) if type(item) is kind]
        try:
            tables[kind] = iter(_table([items[place] for place in places], told))
        except BadRow as error:
            place = places[max(error.index, 0)]
            raise BadField(f"item {place + 1} of {key or 'the list'}: {error}", key, place) from error
    return Instance(next(tables[type(item)]) for item in items)


def _table(items: list[Any], told: Told) -> list[Interval]:
    if isinstance(items[0], str):
        return read_columns(["interval"], [items], Told())
    if not isinstance(items[0], list | dict) or not items[0]:
        expected = 'an interval such as "[0,1]", a pair, or an object with left and right'
        raise BadRow(f"{excerpt(items[0])} is not {expected}", 0)
    names = list({name: None for item in items for name in item}) if isinstance(items[0], dict) else None
    width = len(names) if names else max(2, *map(len, items))
    require_at_most(min(MAX_COLUMNS, 4 * MAX_JSON_VALUES // len(items)), width, "columns")
    rows = (map(item.get, names) if names else item + [None] * (width - len(item)) for item in items)
    cells = [[_cell(value).strip() for value in row] for row in rows]
    if not names and width == 2 and not told.columns:
        names = ["left", "right"]
    return read_columns(names, [*zip(*cells, strict=True)], told)


def _cell(value: object) -> str:
    """A JSON value as a table would hold it. A float that lost its text is refused by its reader."""
    if isinstance(value, Literal):
        return value.text
    return "" if value is None else f"float {value}" if isinstance(value, float) else str(value)


def _constraint(item: object) -> str:
    if not isinstance(item, str):
        raise BadInput(f"{excerpt(item)} is not the name of a constraint")
    return item


def _graph(fields: Fields) -> Graph:
    vertices = _items(_required_list(fields, "order"), "order", _vertex)
    known = set(vertices)
    if len(known) < len(vertices):
        raise BadField("order lists a vertex twice", "order")

    def edge(item: object) -> tuple[Hashable, Hashable]:
        if not isinstance(item, list) or len(item) != 2 or len(known & set(map(_vertex, item))) != 2:
            raise BadInput(f"{excerpt(item)} is not a pair of different vertices from order")
        return item[0], item[1]

    graph = simple_graph(vertices, _items(_required_list(fields, "edges"), "edges", edge))
    return Graph(graph.vertices, graph.edges, _claim(fields, "colors"), _optional(fields, "provenance", dict))


def _vertex(item: object) -> Hashable:
    if not isinstance(item, int | str) or isinstance(item, bool):
        raise BadInput(f"{excerpt(item)} is not a vertex; expected a whole number or a string")
    return item
