from typing import Any

import click

from adversary.cli import options
from adversary.cli.output import show
from adversary.cli.progress import progress_bar
from adversary.cli.verdicts import sound_alarm
from adversary.commands.reproduce import SEARCH_TIME, reproduce
from adversary.lower.library import RESULTS


@click.command()
@click.option("--all", is_flag=True, help="Check the slow certificates too, not only their hashes.")
@click.option("--search", is_flag=True, help="Find each witness again from nothing. The limits are for each search.")
@click.option("--results", default=RESULTS, metavar="DIR", help="Check this copy of the library.")
@click.option("--write", is_flag=True, help="Regenerate the library's tables.")
@options.limits_with(SEARCH_TIME)
@options.as_json
def command(as_json: bool, **arguments: Any) -> int:
    """Check the library of witnesses and certificates, and its tables."""
    with progress_bar(None) as progress:
        outcome = reproduce(**arguments, progress=progress)
    lines = [*outcome.problems, f"{outcome.witnesses} witnesses replayed, {outcome.certificates} certificates checked"]
    lines += [f"{outcome.pinned} slow certificates match their hashes; --all checks them"] * bool(outcome.pinned)
    lines += [f"{outcome.found_again} witnesses found again"] * arguments["search"]
    show(
        as_json,
        outcome.document() | {"results": str(arguments["results"])},
        "\n".join([*lines, f"{'ok' if outcome.ok else 'FAILED'}: {arguments['results']}"]),
    )
    sound_alarm(outcome.exceeded, "a witness of the library")
    return outcome.exit_code
