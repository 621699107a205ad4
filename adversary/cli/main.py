"""The `adversary` command: finds the subcommand, and turns every outcome into its exit code."""

import io
import json
import os
import signal
import sys
import traceback
import warnings
from importlib import import_module

import click

from adversary.cli.output import warn
from adversary.core.errors import AdversaryError, Exit, unknown
from adversary.core.version import __version__
from adversary.formats.notices import NotSaved

# Each is `command` in the module of the same name, loaded only when it runs.
COMMANDS = [
    "search",
    "verify",
    "explain",
    "ratio",
    "shrink",
    "construct",
    "reproduce",
    "draw",
    "convert",
    "worst-order",
    "color",
    "campaign",
    "prove",
    "audit",
    "falsify",
    "constraints",
]


class Commands(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return COMMANDS

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command:
        if cmd_name not in COMMANDS:
            raise unknown("command", cmd_name, COMMANDS)
        command: click.Command = import_module(f"adversary.cli.commands.{cmd_name.replace('-', '_')}").command
        return command


@click.group(cls=Commands, context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 110})
@click.version_option(__version__, prog_name="adversary")
def commands() -> None:
    """Search for worst cases of FirstFit on intervals, verify them, and prove that there are no worse."""


def run(arguments: list[str]) -> int:
    """A command returns its exit code, or None for 0."""
    try:
        return _answer(arguments)
    except click.exceptions.NoArgsIsHelpError as error:
        error.show()
        return Exit.BAD_INPUT
    except click.ClickException as error:
        return _fail(error.format_message(), Exit.BAD_INPUT, arguments)
    except AdversaryError as error:
        return _fail(str(error), error.exit_code, arguments)
    except (KeyboardInterrupt, click.Abort):
        return _fail("interrupted", Exit.INTERRUPTED, arguments)
    except Exception as error:
        traceback.print_exc()
        return _fail(f"this is a bug in adversary: {error!r}", Exit.OUR_FAULT, arguments)


def _answer(arguments: list[str]) -> int:
    unsaved: list[str] = []
    with warnings.catch_warnings(action="always", category=NotSaved):
        warnings.showwarning = lambda text, kind, *_, **__: (unsaved.append if kind is NotSaved else warn)(str(text))
        code = int(commands.main(arguments, prog_name="adversary", standalone_mode=False) or Exit.ANSWERED)
    for message in dict.fromkeys(unsaved):
        click.echo(f"error: {message}; the answer was printed, but not saved", err=True)
    return Exit.BAD_INPUT if unsaved and code in (Exit.ANSWERED, Exit.UNDECIDED) else code


def _fail(message: str, code: Exit, arguments: list[str]) -> int:
    click.echo(f"error: {message}", err=True)
    if "--json" in arguments:
        click.echo(json.dumps({"ok": False, "error": message}))
    return code


def main() -> None:
    # A batch system's warning saves the best result, as Ctrl-C does.
    for number in (signal.SIGINT, signal.SIGTERM):
        signal.signal(number, signal.default_int_handler)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")
    # Our arrays are tiny, and an idle thread pool per core only slows the start.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    sys.exit(run(sys.argv[1:]))
