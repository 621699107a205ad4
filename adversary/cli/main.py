"""The `adversary` command: finds the subcommand, and turns every outcome into its exit code."""

import gc
import json
import os
import signal
import sys
import traceback
import warnings
from importlib import import_module

import click

from adversary.cli.output import warn
from adversary.cli.streams import take_over_streams
from adversary.files.notices import NotSaved
from adversary.values.errors import AdversaryError, Exit, unknown
from adversary.values.version import __version__

CLOSED_PIPE = 128 + signal.SIGPIPE  # As a shell reports any other tool whose reader has left.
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

    def format_commands(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        """Click would cut each summary off at the end of its line."""
        with formatter.section("Commands"):
            formatter.write_dl([(name, self.get_command(ctx, name).get_short_help_str(1000)) for name in COMMANDS])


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
    return _unless_worse(code, Exit.BAD_INPUT) if unsaved else code


def _unless_worse(code: int, mishap: int) -> int:
    """Trouble with the output never hides a failed check or an exceeded bound."""
    return mishap if code in (Exit.ANSWERED, Exit.UNDECIDED) else code


def _fail(message: str, code: Exit, arguments: list[str]) -> int:
    click.echo(f"error: {message}", err=True)
    if "--json" in arguments:
        click.echo(json.dumps({"ok": False, "error": message}))
    return code


def main() -> None:
    # A batch system's warning and a closed terminal save the best result, as Ctrl-C does. nohup stays in force.
    for number in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP):
        if number != signal.SIGHUP or signal.getsignal(number) != signal.SIG_IGN:
            signal.signal(number, signal.default_int_handler)
    results = take_over_streams(as_json="--json" in sys.argv)
    # Our arrays are tiny, and an idle thread pool per core only slows the start.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    gc.set_threshold(50_000)  # Imports and instances make many objects, and hardly any cycles.
    code = run(sys.argv[1:])
    sys.stdout.flush()
    if isinstance(results.fault, BrokenPipeError):
        code = _unless_worse(code, CLOSED_PIPE)
    elif results.fault:
        click.echo(f"error: cannot write to standard output: {results.fault.strerror}", err=True)
        code = _unless_worse(code, Exit.BAD_INPUT)
    gc.freeze()  # A last search for cycles would only delay the exit.
    sys.exit(code)
