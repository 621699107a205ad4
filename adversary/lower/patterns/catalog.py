"""The constructions, and the choice among them."""

from bisect import bisect_left

from adversary.lower.library import Stored
from adversary.lower.patterns.aligned import Aligned
from adversary.lower.patterns.blueprint import Blueprint, Construction
from adversary.lower.patterns.staircase import Staircase
from adversary.lower.programs.lines import MAX_SIZE, SMALL_RUN
from adversary.lower.programs.stored import Joined, stored_program
from adversary.values.errors import BadInput, InternalError
from adversary.values.family import Family, Lengths, family_named
from adversary.values.instance import Instance
from adversary.values.interval import CLOSED
from adversary.values.numbers import Exact, whole
from adversary.values.programs import Program
from adversary.values.witness import Witness
from adversary.verifier.report import accept

MAX_SIGMA_DENOMINATOR = 10**20  # Keeps the endpoints short enough for the readers, too.

CONSTRUCTIONS: tuple[Construction, ...] = (Joined(), Aligned(), Staircase(), Stored())


def constructed_colors(family: Family, omega: int) -> int:
    """The colors that `construct` reaches, without building anything.

    >>> constructed_colors(family_named("mixed"), 1000)
    2000
    """
    whole("omega", omega)
    return max(construction.most_colors(family, omega) for construction in CONSTRUCTIONS)


def construct(
    omega: int,
    family: str | Family = "mixed",
    sigma: Exact | None = None,
    colors: int | None = None,
    *,
    lengths: Lengths | None = None,
) -> Witness | Program:
    """The smallest witness that we can build with at least `colors` colors; by default, with the most that we can.

    For intervals of any length, a run of more than 100,000 comes as a program.

    >>> print(construct(2, "closed").instance)
    [0,1] [3,4] [1,2] [2,3]
    """
    allowed = family_named(family, sigma, lengths)
    if isinstance(built := unverified(allowed, omega, colors), Program):
        return built
    if not all(map(allowed.admits, built)):
        raise InternalError(f"a construction left the family {allowed}")
    return accept(built.instance, omega=omega, colors=built.colors or 0, provenance=built.provenance)


def unverified(allowed: Family, omega: int, colors: int | None) -> Witness | Program:
    """For a search, which has a gate of its own. A witness's figures are only those that were asked for."""
    if allowed.sigma and allowed.sigma.denominator > MAX_SIGMA_DENOMINATOR:
        raise BadInput(f"the denominator of sigma is beyond the limit of {MAX_SIGMA_DENOMINATOR:.0e}")
    most = constructed_colors(allowed, omega)
    wanted = most if colors is None else whole("colors", colors)
    if wanted > most:
        raise BadInput(f"the constructions for {allowed} reach {most} colors at omega {omega}, not {wanted}")
    options = {"omega": omega, **allowed.options(), "colors": colors}
    command = "adversary construct" + "".join(f" --{name} {value}" for name, value in options.items() if value)
    blueprint = _within_limit(allowed, omega, wanted)
    is_large = blueprint is None or blueprint.size > SMALL_RUN
    if is_large and allowed.longest is None and CLOSED in allowed.ends:
        program = stored_program(omega, wanted, command)
        if program and (program.omega > omega or program.colors < wanted):
            raise InternalError(f"the library gives {program}, and not {wanted} colors at omega {omega}")
        if program:
            return program
    if blueprint is None:
        raise BadInput(
            f"{wanted} colors at omega {omega} would take more than the limit of {MAX_SIZE:,} intervals; "
            f"--colors {_colors_that_fit(allowed, omega, wanted)} fits"
        )
    return Witness(Instance(blueprint.build()), omega, wanted, provenance={"command": command})


def _within_limit(family: Family, omega: int, colors: int) -> Blueprint | None:
    able = (each for each in CONSTRUCTIONS if each.most_colors(family, omega) >= colors)
    blueprints = (each.blueprint(family, omega, colors) for each in able)
    return min((b for b in blueprints if b and b.size <= MAX_SIZE), key=lambda b: b.size, default=None)


def _colors_that_fit(family: Family, omega: int, too_many: int) -> int:
    candidates = range(1, min(too_many, MAX_SIZE + 1))
    return bisect_left(candidates, True, key=lambda colors: _within_limit(family, omega, colors) is None)
