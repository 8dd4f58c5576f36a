import pytest

from app.design.sheets import create_sheet, set_bearings
from tests.support.designs import written
from tests.support.fleet import make_bearing


@pytest.fixture
def position(ctx):
    return make_bearing(ctx)


@pytest.fixture
def sheet(ctx, position):
    """The spherical example, whose design range is −50 to 35 mm and whose travel is ±90 mm."""
    sheet = create_sheet(ctx, position.bridge_id, written("spherical") | {"pier_stiffness_kn_per_mm": 20})
    set_bearings(ctx, sheet.id, [position.id])
    ctx.session.commit()
    return sheet
