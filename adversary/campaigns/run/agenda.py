"""Whose turn it is: always that of the question that has had the least time."""

import heapq
from collections.abc import Iterable


class Agenda:
    """At a tie, the order of the plan decides."""

    def __init__(self, keys: Iterable[str]) -> None:
        self._places = {key: place for place, key in enumerate(keys)}
        self._seconds: dict[str, float] = {}
        self._heap: list[tuple[float, int, str]] = []

    def __bool__(self) -> bool:
        return bool(self._seconds)

    def put(self, key: str, seconds: float) -> None:
        """Replaces the question's earlier turn."""
        self._seconds[key] = seconds
        heapq.heappush(self._heap, (seconds, self._places[key], key))

    def take(self) -> str | None:
        while self._heap:
            seconds, _, key = heapq.heappop(self._heap)
            if self._seconds.get(key) == seconds:
                del self._seconds[key]
                return key
        return None
