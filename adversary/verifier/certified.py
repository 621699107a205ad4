"""The statements that the certificates in `results/certificates` prove. `adversary reproduce` checks each."""

from fractions import Fraction
from typing import NamedTuple

from adversary.values.family import family_named
from adversary.values.statement import Statement


class Certified(NamedTuple):
    statement: Statement
    file: str
    pinned_sha256: str | None = None  # Set if the check is slow. Only `reproduce --all` then runs it.


def _bounded(sigma: str, ratio: str, pinned_sha256: str | None = None) -> Certified:
    statement = Statement(Fraction(ratio), family=family_named("bounded", sigma))
    return Certified(statement, f"bounded-{sigma.replace('/', '-')}.json.xz", pinned_sha256)


def _any(omega: int, colors: int, pinned_sha256: str | None = None) -> Certified:
    statement = Statement(Fraction(colors, omega), omega=omega, family=family_named("any"))
    return Certified(statement, f"any-omega-{omega}.json.xz", pinned_sha256)


CERTIFIED = [
    # Pivot trees. The bound 2w says more than these two.
    Certified(Statement(Fraction(7, 3)), "ratio-7-3.json.xz"),
    Certified(Statement(Fraction(9, 4)), "ratio-9-4.json.xz"),
    # Weighings. The first is short enough to read, and the second is tight.
    Certified(Statement(Fraction(11, 5), family=family_named("unit")), "unit-11-5.json"),
    Certified(
        Statement(Fraction(17, 8), family=family_named("unit")),
        "unit-17-8.json.xz",
        "ea6afff2bc3ecd3f5f0751074568b6a32f2bca05339ad7904d7c74adfed67766",
    ),
    # Pair weighings, by sigma and ratio.
    _bounded("2", "2.71", "25103a38bd1f4616be9385036ddd86b438cac595b1e74b2eed9594b90ade6d2b"),
    _bounded("3", "3.05", "04709078c63d0093c26d4e172f59fe529dd2342daad6b546a54990a94a3cf690"),
    _bounded("4", "3.60", "8a006cddaa84f375e35da9c956caace40d1a3e8dac0ef313eef3320861766905"),
    _bounded("5", "4.35"),
    _bounded("6", "4.47"),
    _bounded("7", "4.60", "fea89ce4882541fc99afa335880d57571b08a102e5ad19a2f59d68adb2413a5b"),
    _bounded("8", "4.71", "fc66543d5108bfde4239bdd2bae31fd6b21cb720277a62065dea56f58da29f5e"),
    # Sweeps, by omega and colors.
    _any(2, 4),
    _any(3, 7),
    _any(4, 11),
    _any(5, 15, "5fac7919754cd7ebfc22ac7c2f35c96a4785de076d8c954c60df9007b703671f"),
]
