import pytest

from tests.app.escalations.desk import Desk
from tests.support.fleet import inspect, make_bearing


@pytest.fixture(autouse=True)
def _spring_2021(set_clock):
    set_clock("2021-03-20T12:00")


@pytest.fixture
def desk(app, ctx, api):
    return Desk(app, ctx, api("engineer"))


@pytest.fixture
def position(ctx):
    """Found locked on 10 March, for no cause that the crew could see."""
    position = make_bearing(ctx, serial="SN-LOCKED", manufacturer="Maker A", lot="L-12")
    inspect(ctx, position, locked=True, cause_unknown=True, longitudinal_mm=12.5, structure_temp_c=21)
    return position


@pytest.fixture
def case(desk, position):
    """The id of a draft."""
    return desk.open(position)


@pytest.fixture
def quick_pdf(monkeypatch):
    """Typesetting takes a second, and test_dossier.py does it for real."""
    monkeypatch.setattr("app.escalations.dossier.render_pdf", lambda *_: b"%PDF-1.7 stand-in")
