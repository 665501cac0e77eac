"""No labelled input is misread in silence, and one with a single reading is read rightly."""

import random
import re
import warnings

import pytest

import msc_ubqp as m
from labelled import GENERATORS

CAUSES = "numbers do not rise|verdicts differ|are put in the order|are read as the ends"


def outcome(case, module):
    """Whether the case is judged "right" or "wrong" or is "refused", and what is said."""
    with warnings.catch_warnings(record=True, action="always") as caught:
        try:
            result = case.judge(module)
        except module.InputError as error:
            return "refused", str(error)
    said = "\n".join(str(warning.message) for warning in caught)
    return "right" if result == case.truth else "wrong", said


@pytest.mark.parametrize("generate", GENERATORS)
def test_no_verdict_is_wrong_without_a_warning_that_names_the_cause(generate, tmp_path):
    right = 0
    for seed in range(150):
        case = generate(random.Random(seed), tmp_path)
        verdict, said = outcome(case, m)
        if case.has_one_reading:
            assert verdict == "right", (seed, case.kind, said)
        if verdict == "wrong":
            assert re.search(CAUSES, said), (seed, case.kind, said)
        right += verdict == "right"
    assert right > 30
