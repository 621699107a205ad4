"""The report as one page that needs nothing else, and a status in a notebook."""

import base64
import hashlib
from collections import defaultdict
from collections.abc import Callable
from pathlib import Path

from jinja2 import Environment, FileSystemLoader, StrictUndefined

from adversary.campaigns.record import Record, best_known
from adversary.campaigns.report.tables import CHANGES, LEGEND, Cell, bounds_tables
from adversary.campaigns.result import duration
from adversary.campaigns.status import Status
from adversary.pictures.svg import wall_svg
from adversary.values.errors import BadInput
from adversary.values.version import __version__
from adversary.values.witness import Witness

MOST_NEWS = 12
MOST_WALLS = 500
TEMPLATES = Path(__file__).with_name("templates")

_templates = Environment(
    loader=FileSystemLoader(TEMPLATES), autoescape=True, undefined=StrictUndefined, trim_blocks=True, lstrip_blocks=True
)
_templates.filters.update(duration=duration)
_templates.globals.update(LEGEND=LEGEND, CHANGES=CHANGES, best_known=best_known, cell_of=lambda r: Cell({}, [r]))


def notebook_html(status: Status) -> str:
    return _templates.get_template("status.html").render(status=status, tables=bounds_tables(status.records), walls={})


def as_html(status: Status, title: str) -> str:
    from adversary.campaigns.report.plots import plot  # A notebook's status needs no matplotlib.

    records, owners = status.records, defaultdict[Witness, list[Record]](list)
    for record in dict.fromkeys([*status.discoveries, *records]):
        if record.witness:
            owners[record.witness].append(record)
    runs = {record: {result.provenance.run for result in record.basis.values()} for record in records}
    latest = max((run for each in runs.values() for run in each), default="")
    script = (TEMPLATES / "page.js").read_text("utf-8")
    return _templates.get_template("page.html").render(
        title=title,
        status=status,
        version=__version__,
        plot=_inline(lambda: plot(records, "svg").decode()),
        tables=bounds_tables(records),
        latest=latest,
        news=sorted((record for record in records if latest in runs[record]), key=lambda record: -record.seconds),
        most_news=MOST_NEWS,
        times=any(r.seconds for r in records) and _inline(lambda: plot(records, "svg", of_times=True).decode()),
        owners=owners,
        walls={witness: number for number, witness in enumerate(list(owners)[:MOST_WALLS], 1)},
        picture=lambda witness: _inline(lambda: wall_svg(witness)),
        script=script,
        script_hash=base64.b64encode(hashlib.sha256(script.encode()).digest()).decode(),
    )


def _inline(draw: Callable[[], str]) -> tuple[str, str]:
    """The SVG, or else why there is none."""
    try:
        return "<svg" + draw().partition("<svg")[2], ""
    except BadInput as error:
        return "", str(error)
