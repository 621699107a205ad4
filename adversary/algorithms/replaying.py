"""Replays a witness under the algorithm that it names."""

from dataclasses import replace

from adversary.algorithms.running import Algorithm
from adversary.algorithms.specs import AlgorithmLike, algorithm_here, built_in_spec, load_algorithm
from adversary.values.instance import Instance
from adversary.values.scope import FIRST_FIT
from adversary.values.witness import Witness
from adversary.verifier.report import Report, verify_instance


def replay(witness: Witness, algorithm: AlgorithmLike | Algorithm | None = None) -> Report:
    """Tests the witness's claims against the algorithm that is passed, or else against the built-in that it names.

    A plug-in that a witness names is never loaded: then the report's `is_replayed` is false, and it has no colors.

    >>> replay(Witness(Instance(["[0,1]", "[1,2]"]), colors=2, algorithm="kierstead-trotter")).coloring
    [1, 2]
    >>> replay(Witness(Instance(["[0,1]", "[1,2]"]), colors=2, algorithm="mine.py:Mine")).is_replayed
    False
    """
    if algorithm is not None:
        runner = algorithm if isinstance(algorithm, Algorithm) else algorithm_here(algorithm)
    elif witness.algorithm != FIRST_FIT and (spec := built_in_spec(witness.algorithm)):
        runner = load_algorithm(spec)
    else:
        return verify_instance(witness)
    witness, instance = replace(witness, algorithm=runner.name), Instance(witness.instance)
    if runner.name == FIRST_FIT:
        return verify_instance(witness)
    runner.require_repeatable(instance)
    return verify_instance(witness, runner.coloring(instance))
