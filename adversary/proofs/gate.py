"""No certificate counts before the checker has accepted it, in the parent process."""

import time
from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Any

from adversary.values.errors import CheckFailed, InternalError
from adversary.values.statement import Certificate
from adversary.verifier.checkers.catalog import check_certificate

REST = 9  # After a check, the next waits this many times as long. So checks take a tenth of a long run.


@dataclass
class Gate:
    """Holds the best certificate that is checked, and the best that waits for its check."""

    weakness: Callable[[Certificate], tuple[Any, ...]]
    provenance: Mapping[str, Any]
    on_better: Callable[[Certificate], None]
    best: Certificate | None = None
    waiting: Certificate | None = None
    _rests_until: float = 0.0

    def offer(self, certificate: Certificate) -> None:
        rival = self.waiting or self.best
        if rival is None or self.weakness(certificate) < self.weakness(rival):
            self.waiting = certificate

    def check_if_due(self) -> None:
        if time.monotonic() >= self._rests_until:
            self.check()

    def close(self) -> None:
        """The last check. A second Ctrl-C gives up on it, and leaves the best that was checked before."""
        with suppress(KeyboardInterrupt):
            self.check()

    def check(self) -> None:
        if (certificate := self.waiting) is None:
            return
        start, self.waiting = time.monotonic(), None
        try:
            check_certificate(certificate)
        except CheckFailed as failure:
            raise InternalError(f"the checker rejects our certificate by {certificate.method}: {failure}") from None
        self.best = replace(certificate, provenance=self.provenance)
        self.on_better(self.best)
        self._rests_until = time.monotonic() + REST * (time.monotonic() - start)
