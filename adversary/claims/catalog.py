"""Every built-in claim by its slug, and a user's by `file.py:NAME`."""

from dataclasses import replace

from adversary.claims.claim import Claim, Group
from adversary.claims.corrections import CORRECTIONS
from adversary.claims.paper import PAPER
from adversary.plugins.spec import Spec
from adversary.values.errors import BadInput, PluginError, excerpt, unknown

CLAIMS = {
    claim.slug: replace(claim, group=group)
    for group, claims in (PAPER | {Group.CORRECTIONS: CORRECTIONS}).items()
    for claim in claims
}


def claim_named(spec: str | Claim) -> Claim:
    if isinstance(spec, Claim):
        return spec
    if not isinstance(spec, str):
        raise BadInput(f"{excerpt(spec)} is not a claim; give a slug, file.py:NAME or a Claim")
    if spec in CLAIMS:
        return CLAIMS[spec]
    if not (plugin := Spec.of_file(spec)):
        raise unknown("claim", spec, CLAIMS)
    claim = plugin.find()
    if not isinstance(claim, Claim):
        raise PluginError(f"{spec} is {excerpt(claim)}, not a Claim")
    return claim
