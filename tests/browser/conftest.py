import pytest

from tests.browser.fieldwork import Network
from tests.browser.tablet import Tablet
from tests.support.browser import TABLET
from tests.support.fleet import make_bearing


@pytest.fixture
def two_bearings(ctx):
    """P1 / 1 and P1 / 2 of bridge B1."""
    return [make_bearing(ctx, bearing=name) for name in "12"]


@pytest.fixture
def crew_tablet(open_page, two_bearings):
    """An inspector's tablet, with bridge B1 taken offline."""
    tablet = Tablet(open_page("inspector", TABLET)).open()
    tablet.take_offline("B1")
    return tablet


@pytest.fixture
def network(app, monkeypatch):
    monkeypatch.setattr(app, "wsgi_app", Network(app.wsgi_app))
    return app.wsgi_app
