import importlib.util
from pathlib import Path

import pytest

from adversary.lower.patterns.cap import Cap
from adversary.lower.patterns.caps import SEARCHED
from adversary.lower.patterns.planner import Planner


@pytest.fixture(scope="module")
def script():
    spec = importlib.util.spec_from_file_location("find_caps", Path(__file__).parents[2] / "scripts/find_caps.py")
    module = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(module)
    return module


@pytest.mark.parametrize("index", range(6))
def test_the_quick_caps_are_found_again(script, index):
    drawn = script.find_cap(script.QUESTIONS[index], Planner(SEARCHED[:index]))
    assert Cap.parse(drawn) == SEARCHED[index]
