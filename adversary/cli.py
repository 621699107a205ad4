"""The `adversary` command. Each subcommand is `main` in a module, and its flags are made from its signature."""

import gc
import json
import os
import signal
import sys
import traceback
import warnings
from collections.abc import Callable, Iterator
from functools import partial
from importlib import import_module
from inspect import Parameter, getdoc, signature
from typing import Any

import click

import adversary_solvers.process
from adversary.commands.common import Output, Source
from adversary.commands.streams import take_over_streams
from adversary.commands.watching import Watcher
from adversary.files.notices import NotSaved
from adversary.options import OPTIONS, flag
from adversary.values.errors import AdversaryError, Exit, unknown
from adversary.values.version import __version__

CLOSED_PIPE = 141  # As a shell reports any other tool whose reader has left.
WORST_FIRST = [
    Exit.BOUND_EXCEEDED,
    Exit.CHECK_FAILED,
    Exit.BAD_INPUT,
    Exit.OUR_FAULT,
    Exit.INTERRUPTED,
    Exit.UNDECIDED,
    Exit.ANSWERED,
]
NAMES = "search ratio prove game verify explain construct shrink worst-order color draw convert audit falsify"
COMMANDS = {name: f"commands.{name.replace('-', '_')}:main" for name in [*NAMES.split(), "reproduce"]}
COMMANDS |= {"constraints": "commands.search:list_constraints"}
CAMPAIGN = {name: f"campaigns.command:{name}" for name in ("run", "status", "report")}


class Commands(click.Group):
    """Each is loaded only when it runs."""

    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(CAMPAIGN) if self is campaign else [*COMMANDS, "campaign"]

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command:
        if cmd_name not in self.list_commands(ctx):
            raise unknown("command", cmd_name, self.list_commands(ctx))
        return campaign if cmd_name == "campaign" else _command(cmd_name, (COMMANDS | CAMPAIGN)[cmd_name])

    def format_commands(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        """Click would cut each summary off at the end of its line."""
        with formatter.section("Commands"):
            formatter.write_dl(
                [(n, self.get_command(ctx, n).get_short_help_str(1000)) for n in self.list_commands(ctx)]
            )


@click.group(cls=Commands, context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 110})
@click.version_option(__version__, prog_name="adversary")
def commands() -> None:
    """Search for worst cases of FirstFit on intervals, verify them, and prove that there are no worse."""


@click.group(cls=Commands)
def campaign() -> None:
    """Work through a plan of many questions, resume it, and report on it."""


def _command(name: str, home: str) -> click.Command:
    """The `**options` of a `main` are the keywords of the public function beside it. A `Source` is a FILE."""
    module, _, attribute = home.partition(":")
    names = vars(import_module(f"adversary.{module}"))
    main, parameters = names[attribute], dict(signature(names[attribute]).parameters)
    if parameters.pop("options", None):
        public = signature(names[name.replace("-", "_")]).parameters
        parameters |= {
            key: each for key, each in public.items() if key not in parameters and key in {*OPTIONS, *Watcher.HOOKS}
        }
    reading = Source._fields[1:] if {"file", "files"} & set(parameters) else ()

    def run(as_json: bool, **given: Any) -> int:
        how = [given.pop(key) for key in reading]
        given |= {"file": Source(given["file"], *how)} if "file" in given else {}
        given |= {"files": [Source(path, *how) for path in given["files"]]} if "files" in given else {}
        first = [given.pop(key) for key, each in parameters.items() if each.kind is Parameter.POSITIONAL_ONLY]
        return _print(partial(main, *first), given, Watcher(given, set(parameters), as_json), as_json)

    flags = [_flag(each) for key, each in parameters.items() if key not in Watcher.HOOKS]
    flags += [_flag(Parameter(key, Parameter.KEYWORD_ONLY, default=None)) for key in reading]
    flags.append(click.Option(["--json", "as_json"], is_flag=True, help="Print JSON, and nothing else."))
    return click.Command(name, callback=run, params=flags, help=getdoc(main))


def _flag(parameter: Parameter) -> click.Parameter:
    name, is_required = parameter.name, parameter.default is Parameter.empty
    if name not in OPTIONS or parameter.kind is Parameter.POSITIONAL_ONLY:
        return click.Argument([name], nargs=-1 if name == "files" else 1, required=True)
    option = OPTIONS[name]
    if not option.metavar:
        return click.Option([flag(name), name], is_flag=True, help=option.help)
    default = {"required": True} if is_required else {"default": parameter.default, "multiple": parameter.default == ()}
    shown = not is_required and isinstance(parameter.default, str | int)
    return click.Option(
        [flag(name), name], type=option.type, metavar=option.metavar, help=option.help, show_default=shown, **default
    )


def _print(
    main: Callable[..., Output | Iterator[Output]], given: dict[str, Any], watcher: Watcher, as_json: bool
) -> int:
    unsaved, codes = list[str](), [Exit.ANSWERED]
    with warnings.catch_warnings(action="always", category=NotSaved):
        warnings.showwarning = lambda text, kind, *_, **__: (unsaved.append if kind is NotSaved else _warn)(str(text))
        with watcher:
            answer = main(**given, **watcher.hooks)
        for output in [answer] if isinstance(answer, Output) else answer:
            for error in output.errors:
                click.echo(f"error: {error}", err=True)
            lines = [] if as_json else list(output.lines())
            if as_json or unsaved:  # Nothing else holds the answer now.
                lines.append(json.dumps({**watcher.keys(), **output.document()}))
            for line in lines:
                click.echo(line)
            for bound in output.exceeded:
                alarm = (
                    f"ALARM: a witness EXCEEDS the {bound.status} bound {bound.name} = {bound.value} ({bound.source})."
                )
                click.secho(f"{alarm} That is a discovery or a bug. Keep the witness.", err=True, bold=True, fg="red")
            codes.append(Exit.BOUND_EXCEEDED if output.exceeded else output.code)
        for path in watcher.kept:
            click.echo(f"kept in {path}", err=as_json)
    for message in dict.fromkeys(unsaved):
        click.echo(f"error: {message}; the answer was printed whole, but not saved", err=True)
    code = min(codes, key=WORST_FIRST.index)
    return _unless_worse(code, Exit.BAD_INPUT) if unsaved else code


def _warn(message: str) -> None:
    click.echo(f"warning: {message}", err=True)


def _unless_worse(code: int, mishap: int) -> int:
    """Trouble with the output never hides a failed check or an exceeded bound."""
    return mishap if code in (Exit.ANSWERED, Exit.UNDECIDED) else code


def run(arguments: list[str]) -> int:
    """Turns every outcome into its exit code."""
    try:
        return int(commands.main(arguments, prog_name="adversary", standalone_mode=False) or Exit.ANSWERED)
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


def _fail(message: str, code: Exit, arguments: list[str]) -> int:
    click.echo(f"error: {message}", err=True)
    if "--json" in arguments:
        click.echo(json.dumps({"ok": False, "error": message}))
    return code


def main() -> None:
    if sys.platform == "win32":
        sys.exit(_fail("adversary does not run on Windows itself; run it in WSL", Exit.BAD_INPUT, sys.argv))
    # A batch system's warning and a closed terminal save the best result, as Ctrl-C does. nohup stays in force.
    for number in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP):
        if number != signal.SIGHUP or signal.getsignal(number) != signal.SIG_IGN:
            signal.signal(number, signal.default_int_handler)
    adversary_solvers.process.is_our_program = True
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
    gc.freeze()  # Python's last collection would walk every interval.
    sys.exit(code)
