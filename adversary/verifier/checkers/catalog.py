"""The checkers by method. Each is `check_certificate` in the module of that name."""

from importlib import import_module

from adversary.values.errors import CheckFailed, excerpt
from adversary.values.statement import Certificate

# Each with the key under which its proof holds what it takes as given of constraints.
METHODS = {"pivots": None, "weighings": "rows", "pairs": None, "sweep": "ways", "ends": "ways"}


def check_certificate(certificate: Certificate) -> None:
    """Returns only if the certificate proves its statement. Each checker refuses statements that it does not cover."""
    if certificate.method not in METHODS:
        raise CheckFailed(f"there is no checker for the method {excerpt(certificate.method)}; upgrade adversary")
    import_module(f"{__package__}.{certificate.method}").check_certificate(certificate)


def assumed(certificate: Certificate) -> list[str]:
    """The constraints whose rows or tables a checked certificate takes as given."""
    key = METHODS[certificate.method]
    return list(certificate.proof.get(key, ())) if key else []
