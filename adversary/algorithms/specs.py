"""From what a user gives as an algorithm to its spec, and from that to an algorithm that can be run."""

import re
from math import inf

from adversary.algorithms.catalog import ALGORITHMS
from adversary.algorithms.online import OnlineAlgorithm
from adversary.algorithms.running import Algorithm, BuiltIn, Plugin
from adversary.plugins.blame import Patience
from adversary.plugins.files import PluginFile
from adversary.plugins.spec import Spec
from adversary.values.errors import BadInput, PluginError, excerpt, unknown
from adversary.values.scope import FIRST_FIT, Scope
from adversary.values.witness import Witness

AlgorithmLike = str | OnlineAlgorithm | type[OnlineAlgorithm] | Spec


def algorithm_spec(given: AlgorithmLike | None) -> Spec | None:
    """None for FirstFit. It runs no code of the user's.

    >>> algorithm_spec("first-fit"), algorithm_spec("short-intervals(b=2)").is_built_in
    (None, True)
    """
    if given is None or isinstance(given, Spec):
        return given
    if not isinstance(given, str):
        return Spec.of_object(given, _name_of(given))
    text = given.strip()
    if spec := built_in_spec(text):
        load_algorithm(spec)
        return None if text == FIRST_FIT else spec
    if spec := Spec.of_file(text):
        return spec
    if ":" not in text:
        raise unknown("algorithm", text, [*ALGORITHMS, "file.py:Name"])
    path, _, attribute = text.rpartition(":")
    return Spec(text, attribute, file=PluginFile.read(path))


def built_in_spec(name: str) -> Spec | None:
    """None unless the name is a built-in's, perhaps with arguments. It reads no file, so any name is safe."""
    match = re.fullmatch(r"([a-z-]+)(?:=(.*)|\((.*)\))?", name)
    if not match or match[1] not in ALGORITHMS:
        return None
    arguments = ",".join(filter(None, (match[1], match[2] or match[3])))
    return Spec(name, match[1], arguments, built_in=f"{BuiltIn.__module__}:{BuiltIn.__name__}")


def algorithm_named_by(witness: Witness) -> str:
    """Only a built-in is loaded on a file's word."""
    if not built_in_spec(witness.algorithm):
        raise BadInput(
            f"this witness is of the plug-in {witness.algorithm!r}; pass --algorithm with it, or with {FIRST_FIT}"
        )
    return witness.algorithm


def load_algorithm(spec: Spec | None, scope: Scope | None = None, seconds: float = inf) -> Algorithm:
    """Runs the user's code, in a job that has `seconds`. A built-in must take every interval of the scope."""
    if spec is None:
        return BuiltIn(FIRST_FIT)
    if spec.is_built_in:
        built_in = spec.load()
        assert isinstance(built_in, BuiltIn)
        built_in.name = spec.name
        if scope:
            built_in.require_family(scope.family)
        return built_in
    patience = Patience(seconds)
    with patience.timed():
        return Plugin(spec, spec.find(), patience)


def algorithm_here(given: AlgorithmLike | None) -> Algorithm:
    """For use in this process, where a class or an object need not travel, and so may be anything."""
    if given is None or isinstance(given, str | Spec):
        return load_algorithm(algorithm_spec(given))
    return Plugin(Spec(_name_of(given)), given, Patience())


def _name_of(given: object) -> str:
    name: str = getattr(given, "__name__", type(given).__name__)
    if not isinstance(given, OnlineAlgorithm):
        raise PluginError(f"{name} is not an algorithm: it has no method color(self, interval)")
    if built_in_spec(name):
        raise BadInput(f"a plug-in cannot be called {excerpt(name)}: its witnesses would pass for the built-in's")
    return name
