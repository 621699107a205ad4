"""Statements as they are stored."""

from adversary.campaigns.kinds.question import Document
from adversary.values.family import FAMILIES, family_named
from adversary.values.numbers import exact
from adversary.values.scope import grid_named
from adversary.values.statement import Statement


def statement_document(statement: Statement) -> Document:
    """What the first release lacked is left out at its default."""
    family = {} if statement.family == FAMILIES["mixed"] else statement.family.options()
    later = {"plus": statement.plus and str(statement.plus), "constraints": list(statement.constraints)}
    first = {"ratio": str(statement.ratio), "grid": statement.grid, "omega": statement.omega}
    return first | family | {key: value for key, value in later.items() if value}


def statement_from_document(doc: Document) -> Statement:
    family = family_named(doc.get("family", "mixed"), doc.get("sigma"), doc.get("lengths"))
    later = family, exact(doc.get("plus", 0)), tuple(doc.get("constraints", ()))
    return Statement(exact(doc["ratio"]), grid_named(doc["grid"]), doc["omega"], *later)
