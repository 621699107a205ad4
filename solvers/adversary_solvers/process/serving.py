"""The main program of a `adversary_solvers.process.child.Worker`'s process."""

import pickle
import sys
import traceback
from contextlib import suppress
from multiprocessing.connection import Connection
from typing import Any


def serve(pipe: "Connection[Any, Any]") -> None:
    while True:
        job = pipe.recv_bytes()
        try:
            pickle.loads(job)(lambda report: pipe.send(("report", report)))
        except Exception as error:
            pipe.send(("failed", (traceback.format_exc(), _if_picklable(error))))
        else:
            pipe.send(("done", None))


def _if_picklable(error: Exception) -> Exception | None:
    with suppress(Exception):
        pickle.loads(pickle.dumps(error))
        return error
    return None


if __name__ == "__main__":
    with suppress(EOFError, ConnectionError):
        serve(Connection(int(sys.argv[1])))
