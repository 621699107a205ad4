"""What the verifier says of a witness that a campaign is given, by a worker or by a file."""

from adversary.algorithms.replaying import replay
from adversary.campaigns.kinds.question import CampaignQuestion
from adversary.lower.patterns.catalog import constructed_colors
from adversary.values.errors import CheckFailed
from adversary.values.scope import FIRST_FIT
from adversary.values.witness import Witness
from adversary.verifier.fit import misfit


def require_fit(witness: Witness, question: CampaignQuestion) -> None:
    """Tests all that takes no plug-in."""
    report, colors = replay(witness), witness.colors or 0
    if report.problems or not (witness.omega and colors) or witness.algorithm != question.scope.algorithm:
        raise CheckFailed(f"what its witness forces is not its claim: {'; '.join(report.problems)}")
    needed = question.colors_needed(report.omega)
    if needed is None or colors < needed:
        raise CheckFailed(f"a witness with {colors} colors at omega {report.omega} does not answer the question")
    if reason := misfit(witness.instance, question.scope):
        raise CheckFailed(f"its witness does not fit: {reason}")


def best_known(witness: Witness, question: CampaignQuestion) -> int:
    """What the constructions and the library reach."""
    return constructed_colors(question.scope.family, witness.omega or 1)


def is_discovery(witness: Witness, question: CampaignQuestion) -> bool:
    return witness.algorithm == FIRST_FIT and (witness.colors or 0) > best_known(witness, question)
