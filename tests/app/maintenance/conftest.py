import pytest

from tests.support.fleet import make_bearing


@pytest.fixture(autouse=True)
def _spring_2021(set_clock):
    set_clock("2021-03-20T12:00")


@pytest.fixture
def position(ctx):
    return make_bearing(ctx, serial="OLD-1", manufacturer="Maker A")
