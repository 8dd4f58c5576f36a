"""The example designs, and their checks by name."""

import tomllib
from pathlib import Path

from analytics.codes.calculation import calculate
from analytics.codes.inputs.reading import SPELLINGS, read_design

EXAMPLES = Path(__file__).parents[2] / "examples" / "designs"
NAMES = sorted(path.stem for path in EXAMPLES.glob("*.toml"))


def written(name):
    return tomllib.loads((EXAMPLES / f"{name}.toml").read_text(encoding="utf-8"))


def example(name, **changes):
    """In SI. A change may be in any unit, and None takes its key away."""
    replaced = {SPELLINGS[key].name for key in changes}
    kept = {key: value for key, value in written(name).items() if SPELLINGS[key].name not in replaced}
    return read_design(kept | changes)


def by_name(design):
    return {check.name: check for _, check in calculate(design)}


def checks(name, **changes):
    return by_name(example(name, **changes))


def assert_results(found, expected, rel=1e-6):
    """`expected` gives a check's demand, or its demand and limit. None is not compared."""
    wrong = {}
    for name, numbers in expected.items():
        pair = numbers if isinstance(numbers, tuple) else (numbers, None)
        got = found[name].demand, found[name].limit
        if any(
            want is not None and (have is None or abs(have - want) > rel * abs(want) + 1e-12)
            for have, want in zip(got, pair, strict=True)
        ):
            wrong[name] = {"got": got, "expected": pair}
    assert not wrong, wrong
