"""`campaign report`: writes what the extension says."""

from collections.abc import Callable
from pathlib import Path

from adversary.campaigns.report.page import as_html
from adversary.campaigns.report.paper import as_csv, as_markdown, as_tex
from adversary.campaigns.report.plots import bounds_plot
from adversary.campaigns.status import Status, campaign_status
from adversary.files.saving import write_out
from adversary.files.writing import require_writable
from adversary.pictures.svg import scene_svg
from adversary.values.errors import unknown


def campaign_report(dir: str | Path, out: str | Path) -> Path:
    """Writes a page (.html), tables (.tex, .md), a row for each question (.csv) or a plot (.svg)."""
    status = campaign_status(dir)
    require_writable(out)
    writers: dict[str, Callable[[Status], str]] = {
        "html": lambda status: as_html(status, f"Campaign {Path(dir).resolve().name}"),
        "tex": as_tex,
        "md": as_markdown,
        "csv": as_csv,
        "svg": lambda status: scene_svg(bounds_plot(status.records)),
    }
    kind = Path(out).suffix.lower().removeprefix(".")
    kind = "html" if kind in ("", "htm") else kind
    if kind not in writers:
        raise unknown("extension", kind, writers)
    return write_out(out, writers[kind](status), {"report": str(Path(dir).resolve().name), "kind": kind}, kind=kind)
