"""What is read forms no cycles, and looking for them would take a third of the time."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager

MANY = 50_000  # New objects.


@contextmanager
def collector_paused() -> Iterator[None]:
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            if gc.get_count()[0] > MANY:
                gc.freeze()  # These two make all of them old at once, so that the next collections pass them over.
                gc.unfreeze()
            gc.enable()
