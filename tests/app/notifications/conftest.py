import pytest

from tests.support.application import user_with_role


@pytest.fixture(autouse=True)
def _spring_2021(set_clock):
    set_clock("2021-03-20T12:00")


@pytest.fixture
def engineer(ctx):
    return user_with_role(ctx, "engineer")
