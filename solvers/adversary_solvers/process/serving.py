"""The main program of a `adversary_solvers.process.child.Worker`'s process."""

import gc
import os
import pickle
import signal
import sys
import threading
import traceback
from contextlib import suppress
from functools import partial
from multiprocessing.connection import Connection
from typing import Any

from adversary_solvers.process import clock


def serve(pipe: "Connection[Any, Any]") -> None:
    lock = threading.Lock()

    def send(kind: str, content: object) -> None:
        with lock:
            pipe.send((kind, content))

    clock.watchers.append(lambda state: send("compiling", state.stands_at is not None))
    send("ready", None)
    while True:
        job = pipe.recv_bytes()
        try:
            pickle.loads(job)(partial(send, "report"))
        except Exception as error:
            send("failed", (traceback.format_exc(), _if_picklable(error)))
        else:
            send("done", None)


def _if_picklable(error: Exception) -> Exception | None:
    with suppress(Exception):
        pickle.loads(pickle.dumps(error))
        return error
    return None


def main(pipe: int) -> None:
    gc.set_threshold(50_000)  # Imports and formulas make many objects, and hardly any cycles.
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    clock.hear_of_stops(os.dup(0))
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.set_inheritable(pipe, False)
    with suppress(EOFError, ConnectionError):
        serve(Connection(pipe))


if __name__ == "__main__":
    main(int(sys.argv[1]))
