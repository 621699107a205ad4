"""Options that several commands share."""

from collections.abc import Callable
from typing import TypeVar

import click

from adversary.files.text.ends import ENDS_OPTION
from adversary.values.errors import BadInput
from adversary.values.family import FAMILIES
from adversary.values.limits import DEFAULT_MEMORY, DEFAULT_TIME
from adversary.values.numbers import whole

Function = TypeVar("Function", bound=Callable[..., object])

as_json = click.option("--json", "as_json", is_flag=True, help="Print one JSON document and nothing else.")
ends = click.option(
    "--ends", type=click.Choice(list(ENDS_OPTION)), help="Whether ends are open or closed, if the file does not say."
)
omega = click.option("--omega", type=int, required=True, metavar="W", help="The most intervals through one point.")
family = click.option("--family", default="mixed", show_default=True, metavar="F", help=f"{', '.join(FAMILIES)}.")
sigma = click.option("--sigma", metavar="S", help="Allow every length from 1 to S, such as 3/2.")
lengths = click.option("--lengths", metavar="A,B", help="Allow just these lengths, such as 1,2.")
algorithm = click.option("--algorithm", metavar="SPEC", help="In place of FirstFit: a built-in, or file.py:Name.")
engine = click.option("--engine", default="cpsat", show_default=True, metavar="E", help="cpsat or cadical.")
seed = click.option("--seed", default=0, show_default=True, metavar="N", help="With one worker, fixes the result.")
out = click.option("--out", metavar="FILE", help="Save the witness, unless FILE holds a better one.")
constraint = click.option(
    "--constraint", multiple=True, metavar="SPEC", help="A built-in such as max-open=3, or file.py:Name. Repeatable."
)
arrival = click.option("--arrival", type=int, metavar="N", help="The focus is arrival N, as numbered in pictures.")


def focus_of(focus: int | str | None, arrival: int | None) -> int | str | None:
    """`--focus` is an index into the JSON's lists, so it counts from 0."""
    if arrival is not None and focus is not None:
        raise BadInput("give either --arrival or --focus")
    return focus if arrival is None else whole("arrival", arrival) - 1


def limits_with(time: str) -> Callable[[Function], Function]:
    def add(function: Function) -> Function:
        for name, default, metavar, help in (
            ("--workers", 1, "N", "Cores to use."),
            ("--memory-limit", DEFAULT_MEMORY, "M", "Such as 500M; a bare number counts MB."),
            ("--time-limit", time, "T", "Such as 90, 10m, 8h."),
        ):
            function = click.option(name, default=default, show_default=True, metavar=metavar, help=help)(function)
        return function

    return add


def limits(function: Function) -> Function:
    return limits_with(DEFAULT_TIME)(function)
