"""Verdicts and bounds in words, and their exit codes."""

from collections.abc import Iterable
from typing import Any

import click

from adversary.values.errors import Exit
from adversary.values.verdict import Found, Refuted, Undecided
from adversary.values.witness import Witness
from adversary.verifier.bounds import Bound
from adversary.verifier.report import verify_instance


def describe_bound(bound: Bound) -> str:
    return f"{bound.value} by {bound.name} ({bound.status})"


def sound_alarm(exceeded: Iterable[Bound], where: str = "this instance") -> None:
    for bound in exceeded:
        alarm = f"ALARM: {where} EXCEEDS the {bound.status} bound {bound.name} = {bound.value} ({bound.source})."
        click.secho(f"{alarm} That is a discovery or a bug. Keep the witness.", err=True, bold=True, fg="red")


def witness_exit_code(witness: Witness) -> Exit:
    """Also sounds the alarm, if there is cause."""
    report = verify_instance(witness)
    sound_alarm(report.exceeded)
    return report.exit_code


def exit_code(verdict: Found[Any] | Refuted | Undecided) -> Exit:
    """Also sounds the alarm, if there is cause."""
    witness = verdict.witness if isinstance(verdict, Found) else None
    if isinstance(witness, Witness) and witness_exit_code(witness):
        return Exit.BOUND_EXCEEDED
    if verdict.interrupted:
        return Exit.INTERRUPTED
    return Exit.UNDECIDED if isinstance(verdict, Undecided) else Exit.ANSWERED
