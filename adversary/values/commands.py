"""The command that makes a result again."""

from collections.abc import Iterable


def command_words(command: str, options: Iterable[tuple[str, object]]) -> list[str]:
    """True is a flag, a tuple repeats its option, and None and False are left out.

    >>> print(*command_words("search", dict(max_size=0, confirm=True, grid=None, constraint=("a", "b")).items()))
    adversary search --max-size 0 --confirm --constraint a --constraint b
    """
    words = ["adversary", *command.split()]
    for name, given in options:
        for value in given if isinstance(given, tuple) else [given]:
            if value is not None and value is not False:
                words += [f"--{name.replace('_', '-')}", *[str(value)] * (value is not True)]
    return words
