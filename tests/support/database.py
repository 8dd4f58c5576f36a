import pytest

from scripts.postgres import postgres_programs, running_postgres
from tests.support.missing import skip_for_lack_of


def pytest_configure(config):
    config.addinivalue_line("markers", "sqlite_only: the test has nothing to learn from a second database")
    config.addinivalue_line("markers", "postgresql_only: the test is about what only PostgreSQL allows")


def pytest_generate_tests(metafunc):
    """A test that uses the database runs on both kinds, unless it drives a browser or is marked."""
    if "database_kind" in metafunc.fixturenames:
        once = "chromium" in metafunc.fixturenames or metafunc.definition.get_closest_marker("sqlite_only")
        kinds = ["sqlite"] if once else ["sqlite", "postgresql"]
        is_shared = metafunc.definition.get_closest_marker("postgresql_only")
        metafunc.parametrize("database_kind", ["postgresql"] if is_shared else kinds)


@pytest.fixture(scope="session")
def postgres_server():
    programs = postgres_programs()
    if programs is None:
        skip_for_lack_of("PostgreSQL", "Get it with `apt install postgresql` or `brew install postgresql`.")
    # Statistics taken between two tests would call every table empty, and spoil the next test's plans.
    with running_postgres(programs, "fsync=off", "autovacuum=off") as url:
        yield url
