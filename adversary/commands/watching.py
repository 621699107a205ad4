"""What the command line does while a command works: it shows progress, and keeps what nobody has asked to save."""

import sys
import time
from collections.abc import Collection, Mapping
from contextlib import ExitStack, suppress
from pathlib import Path
from typing import TYPE_CHECKING, Any, Self

from adversary.options import HOOKS
from adversary.values.limits import parse_seconds

if TYPE_CHECKING:
    from adversary.files.saving import OutFile
    from adversary.solving.bracket import Bracket

QUIET_SECONDS = 1.0  # Between two lines that tell the bracket.
MOST_PRINTED = 60  # Intervals. A picture in the terminal may leave out some of a larger witness.


class Watcher:
    HOOKS = HOOKS

    def __init__(self, options: Mapping[str, Any], parameters: Collection[str], as_json: bool) -> None:
        self._options, self._as_json, self._start = options, as_json, time.monotonic()
        self.hooks = {name: getattr(self, name) for name in HOOKS if name in parameters}
        self._stack, self._files, self._held = ExitStack(), dict[str, "OutFile"](), dict[str, object]()
        self._bracket: Bracket | None = None
        self._told, self._told_at = "", self._start
        self._bar: Any = None

    def __enter__(self) -> Self:
        if self.hooks and sys.stderr.isatty():
            from tqdm import tqdm

            tqdm.monitor_interval = 0  # Its thread would keep this process from being copied.
            limit = "on_better" in self.hooks and parse_seconds(self._options["time_limit"])
            layout = "{elapsed} |{bar:20}| {desc}" if limit else "{elapsed} {desc}"
            self._bar = self._stack.enter_context(tqdm(total=limit or None, leave=False, miniters=0, bar_format=layout))
        return self

    def __exit__(self, *details: Any) -> None:
        self._stack.__exit__(*details)

    def progress(self, doing: str) -> None:
        now = time.monotonic()
        if self._bar is not None:
            self._bar.set_description_str(doing, refresh=False)
            self._bar.update(min(now - self._start, self._bar.total or 0) - self._bar.n)
        if self._bracket and self._has_news(self._bracket) and now > self._told_at + QUIET_SECONDS:
            self._told, self._told_at = str(self._bracket), now
            with suppress(OSError, ValueError):  # A terminal that has closed must not end the work.
                (print if self._bar is None else self._bar.write)(f"so far: {self._told}", file=sys.stderr)

    def _has_news(self, bracket: "Bracket") -> bool:
        return not self._as_json and bracket.lower is not None and not bracket.is_settled and str(bracket) != self._told

    def on_better(self, bracket: "Bracket") -> None:
        """`OutFile` writes nothing until the run has taken a few seconds."""
        self._bracket = bracket
        lower, upper, options = bracket.lower, bracket.upper, self._options
        if lower and lower.is_savable and not 0 < len(lower.instance) <= MOST_PRINTED and not options.get("out"):
            self._keep("witness", lower.example, bracket, bracket.merit(lower))
        is_saved = options.get("certificate") if bracket.question.command == "search" else options.get("out")
        if upper and upper.certificate and not upper.is_cited and not is_saved:
            self._keep("certificate", upper.certificate, bracket, bracket.merit(upper))

    def _keep(self, kind: str, result: Any, bracket: "Bracket", merit: Any) -> None:
        from adversary.files.saving import OutFile

        if kind not in self._files:
            self._files[kind] = self._stack.enter_context(OutFile(None, bracket.question.identity(), kind, self._start))
        if self._held.get(kind) is not result:
            self._held[kind] = result
            self._files[kind].keep(result, merit or ())

    @property
    def kept(self) -> list[Path]:
        return [file.path for file in self._files.values() if file.path]

    def keys(self) -> dict[str, str]:
        """For the JSON."""
        return {"saved": str(self.kept[-1])} if self.kept else {}
