from app.acceptance import result_views, showing, views
from app.acceptance.api import api
from app.core.feature import Feature, NavLink, Panel

FEATURE = Feature(
    pages=[views.pages, result_views.pages],
    api=[api],
    nav=[NavLink("Engineering", 40, "Acceptance", "patch-check", "acceptance.lot_list")],
    panels=[
        Panel("bearing_actions", 1, views.bearing_warning),
        Panel("bearing_side", 40, views.bearing_panel),
    ],
    template_globals={"judged": showing},
)
