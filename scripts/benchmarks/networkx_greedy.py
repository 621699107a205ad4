"""FirstFit by networkx, on closed intervals with whole ends. usage: networkx_greedy.py FILE"""

import json
import sys
from pathlib import Path

import networkx


def colors(intervals: list[list[int]]) -> int:
    arrivals = range(len(intervals))
    graph, by_start = networkx.empty_graph(arrivals), sorted(arrivals, key=intervals.__getitem__)
    for place, arrival in enumerate(by_start):
        for later in range(place + 1, len(by_start)):
            if intervals[by_start[later]][0] > intervals[arrival][1]:
                break
            graph.add_edge(arrival, by_start[later])
    return len(set(networkx.greedy_color(graph, lambda *_: arrivals).values()))


if __name__ == "__main__":
    print(colors(list(map(json.loads, Path(sys.argv[1]).read_text().splitlines()))), "colors")
