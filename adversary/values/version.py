"""This release, and where its library of results lies."""

from pathlib import Path

__version__ = "0.3.0"

_PACKAGE = Path(__file__).parents[1]
# A wheel carries the library inside the package.
RESULTS = _PACKAGE / "results" if (_PACKAGE / "results").is_dir() else _PACKAGE.parent / "results"
