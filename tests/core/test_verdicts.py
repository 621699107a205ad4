import adversary
from adversary import Found, Refuted, construct
from adversary.values.family import FAMILIES
from adversary.values.scope import Scope
from adversary.values.verdict import Evidence


def test_a_notebook_shows_a_sentence_and_the_wall_and_keeps_text_as_text():
    scope = Scope(FAMILIES["mixed"], constraints=("<lambda>",))
    refuted = Refuted(5, scope, Evidence.SOLVER, "CP-SAT")
    page = Found(construct(2), 4, scope, refuted)._repr_html_()
    assert "4 colors at omega 2, optimal; refuted: 5 colors cannot be forced" in page and "<svg" in page
    assert "&lt;lambda&gt;" in refuted._repr_html_()


def test_a_printed_verdict_says_what_it_is_about():
    refuted = adversary.search(3, 5, family="closed", grid=1)
    assert str(refuted).startswith("refuted: 5 colors cannot be forced") and repr(refuted) == str(refuted)
    assert "scope: omega at most 3, family closed, grid 1" in str(refuted)
