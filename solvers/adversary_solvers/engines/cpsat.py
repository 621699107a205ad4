"""OR-Tools CP-SAT.

This uses the layer below `cp_model`, whose import of pandas takes longer than most of our solves.
"""

from collections.abc import Iterable, Iterator

from ortools.sat.python import cp_model_helper as sat

from adversary_solvers.engines.formula import HUGE, Formula
from adversary_solvers.engines.outcome import Outcome, OutOfEffort, Satisfied, Unsatisfiable

MOST_THREADS = 8  # With ten or more, a false refutation is reported even without presolve (or-tools 5295).


def solve(formula: Formula, effort: float, seed: int, workers: int) -> Outcome:
    model = sat.CpModelProto()
    if formula.native is not None:
        model.copy_from(formula.native.proto)
        model.clear_objective()  # Only feasibility is asked, and a plug-in's objective would prolong the solve.
        model.clear_floating_point_objective()
    if not model.merge_text_format("".join(_as_text(formula))):
        raise ValueError("CP-SAT cannot read the formula")
    solver = sat.SolveWrapper()
    solver.set_parameters(_parameters(formula, effort, seed, workers))
    response = solver.solve(model)  # type: ignore[no-untyped-call]
    spent = response.deterministic_time
    if response.status in (sat.CpSolverStatus.OPTIMAL, sat.CpSolverStatus.FEASIBLE):
        return Satisfied(spent, list(response.solution))
    if response.status == sat.CpSolverStatus.INFEASIBLE:
        return Unsatisfiable(spent)
    if response.status == sat.CpSolverStatus.UNKNOWN:
        return OutOfEffort(spent)
    raise ValueError(f"CP-SAT finds the model invalid: {response.solution_info}")


def _parameters(formula: Formula, effort: float, seed: int, workers: int) -> sat.SatParameters:
    parameters = sat.SatParameters()
    parameters.catch_sigint_signal = False
    parameters.max_deterministic_time = effort
    parameters.random_seed = seed
    parameters.num_workers = min(workers, MOST_THREADS)
    parameters.linearization_level = 1 if formula.wants_lp else 0
    # Our LPs are small. Whole from the start and without cuts, they take about half the time.
    parameters.add_lp_constraints_lazily, parameters.cut_level = False, 0
    # Presolve has called feasible models infeasible (or-tools 5274, 4426, 4370, 3842).
    parameters.cp_model_presolve = False
    parameters.cp_model_probing_level = 0
    if formula.wants_lp:
        # The LP does the work, in a few hundred conflicts. Simplifying clauses for those costs more than it saves.
        parameters.use_sat_inprocessing, parameters.symmetry_level = False, 0
    if workers > 1:
        # Left alone, CP-SAT gives most threads to heuristics that can refute nothing, and starts more than it has.
        with_lp, without_lp = ["default_lp", "max_lp", "quick_restart"], ["no_lp", "quick_restart_no_lp"]
        complete = (with_lp if formula.wants_lp else without_lp)[: parameters.num_workers]
        parameters.num_full_subsolvers = parameters.num_workers
        parameters.subsolvers.extend(complete)
        parameters.filter_subsolvers.extend(complete)
    return parameters


def _as_text(formula: Formula) -> Iterator[str]:
    """One parse of text is several times faster than a call for each constraint."""
    if formula.native is None:
        yield from (f"variables{{domain:[0,{greatest}]}}" for greatest in formula.greatest_values)
    for clause in formula.clauses:
        yield f"constraints{{bool_or{{literals:{_indices(clause)}}}}}"
    for terms, least, most, only_if in formula.sums:
        linear = f"vars:{_indices(terms)} coeffs:{list(terms.values())} domain:[{max(least, -HUGE)},{min(most, HUGE)}]"
        yield f"constraints{{enforcement_literal:{_indices(only_if)} linear{{{linear}}}}}"
    if gains := formula.objective:
        yield f"objective{{vars:{_indices(gains)} coeffs:{[-gain for gain in gains.values()]}}}"


def _indices(literals: Iterable[int]) -> list[int]:
    """CP-SAT counts from 0 and writes "not i" as -i-1, so a negative literal stays as it is."""
    return [literal - 1 if literal > 0 else literal for literal in literals]
