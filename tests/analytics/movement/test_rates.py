"""A small seeded sample of the simulated trials. The benchmark measures the published rates."""

from random import Random

import pytest

from analytics.movement.simulation.rates import SIMULATORS, measure
from analytics.movement.simulation.trial import Fault, Trial

_COUNT = 400


@pytest.mark.parametrize("simulator", SIMULATORS.values(), ids=SIMULATORS)
@pytest.mark.parametrize(
    ("fault", "least", "most"),
    [
        (Fault.SEIZED, 95, 100),
        (Fault.SEIZED_LATELY, 95, 100),
        (Fault.RESTRICTED, 90, 100),
        (Fault.RATCHETING, 90, 100),
        (Fault.NONE, 0, 1),
        (Fault.ONE_SEASON, 0, 2),
    ],
)
def test_the_share_flagged_meets_its_target(simulator, fault, least, most):
    assert least <= measure(simulator, fault, Trial(), _COUNT).flagged <= most


@pytest.mark.parametrize("simulator", SIMULATORS.values(), ids=SIMULATORS)
def test_a_seed_gives_the_same_bearing_again(simulator):
    first, again, other = (simulator(Fault.NONE, Trial(), Random(seed)) for seed in (1, 1, 2))
    assert first == again != other
