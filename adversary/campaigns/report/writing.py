"""`campaign report`: writes what the extension says."""

import os
from pathlib import Path

from adversary.campaigns.report.page import as_html
from adversary.campaigns.report.paper import as_csv, as_markdown, as_tex
from adversary.campaigns.status import campaign_status
from adversary.files.saving import write_out
from adversary.files.writing import require_writable
from adversary.values.errors import unknown

TABLES = {"tex": as_tex, "md": as_markdown, "csv": as_csv}
PLOTS = ("pdf", "png", "pgf", "svg")


def campaign_report(dir: str | Path, out: str | Path) -> Path:
    """Writes a page (.html), tables (.tex, .md), a row for each question (.csv) or a plot (.pdf, .png, .pgf, .svg)."""
    require_writable(out)
    kind = Path(out).suffix.lower().removeprefix(".")
    kind = "html" if kind in ("", "htm") else kind
    if kind not in (kinds := ("html", *TABLES, *PLOTS)):
        raise unknown("extension", kind, kinds)
    status, folder = campaign_status(dir), Path(dir).resolve()
    if kind in PLOTS:
        from adversary.campaigns.report.plots import plot  # matplotlib is slow to import.

        content: str | bytes = plot(status.records, kind)
    else:
        content = TABLES[kind](status) if kind in TABLES else as_html(status, f"Campaign {folder.name}")
    return write_out(
        out, content, {"report": os.path.relpath(folder, Path(out).resolve().parent), "kind": kind}, kind=kind
    )
