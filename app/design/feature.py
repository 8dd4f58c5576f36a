from app.core import events
from app.core.feature import Feature, NavLink, Panel
from app.design import editing_views, panels, views
from app.design.api import api
from app.design.supplying import on_units_changed

FEATURE = Feature(
    pages=[views.pages, editing_views.pages],
    api=[api],
    nav=[NavLink("Engineering", 10, "Design sheets", "calculator", "design.sheets")],
    panels=[
        Panel("bridge_actions", 50, panels.schedule_button),
        Panel("bearing_side", 30, panels.bearing_panel),
    ],
    receivers=[(events.units_changed, on_units_changed)],
)
