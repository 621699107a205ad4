"""A progress bar on a terminal, and nothing elsewhere."""

import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from math import inf

from adversary.values.limits import parse_seconds


@contextmanager
def progress_bar(time_limit: str | None) -> Iterator[Callable[[str], None] | None]:
    """The bar shows how much of the time limit is used, if there is one."""
    if not sys.stderr.isatty():
        yield None
        return
    from tqdm import tqdm

    start, seconds = time.monotonic(), parse_seconds(time_limit) if time_limit else inf
    layout = "{elapsed} |{bar:20}| {desc}" if time_limit else "{elapsed} {desc}"
    with tqdm(total=seconds, leave=False, miniters=0, bar_format=layout) as bar:

        def show(doing: str) -> None:
            bar.set_description_str(doing, refresh=False)
            bar.update(min(time.monotonic() - start, seconds) - bar.n)

        yield show


def tell(line: str) -> None:
    """A line of progress that stays, also in a log. On a terminal it goes above the bar."""
    from tqdm import tqdm

    with suppress(OSError, ValueError):  # A terminal that has closed must not end the work.
        tqdm.write(line, file=sys.stderr)
