from datetime import timedelta

from app.core.feature import Feature, Job, NavLink, Panel
from app.escalations import api, drafting, guest, manufacturer_api, manufacturer_views, panels, views
from app.escalations.dossier import chart_address
from app.escalations.reminders import case_sections, chase
from app.escalations.replies import LARGEST_FILE_MB, MOST_FILES
from app.notifications.digest import digest_sections

FEATURE = Feature(
    pages=[views.pages, drafting.pages, manufacturer_views.pages, guest.pages],
    api=[api.api, manufacturer_api.api],
    nav=[NavLink("Work", 40, "Escalations", "send", "escalations.cases")],
    panels=[
        Panel("finding_actions", 30, panels.finding_button),
        Panel("finding", 30, panels.on_finding),
        Panel("bearing", 30, panels.on_bearing),
        Panel("bearing_side", 60, panels.manufacturer_of),
        Panel("bridge", 40, panels.on_bridge),
        Panel("dashboard", 40, panels.on_dashboard),
    ],
    jobs=[Job("escalations", timedelta(minutes=1), chase)],
    receivers=[(digest_sections, case_sections)],
    template_globals={"chart_address": chart_address, "reply_limits": (MOST_FILES, LARGEST_FILE_MB)},
)
