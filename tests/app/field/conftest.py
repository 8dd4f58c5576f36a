import pytest

from tests.app.field.survey import install_survey


@pytest.fixture
def survey(app, monkeypatch):
    return install_survey(app, monkeypatch)
