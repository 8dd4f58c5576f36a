from datetime import timedelta

from app.core import events
from app.core.feature import Feature, Job, NavLink, Panel
from app.maintenance import panels, reminders, site_views, views
from app.maintenance.api import api
from app.maintenance.following import follow_findings, follow_units
from app.maintenance.services import follow_duties, raise_coming_services
from app.maintenance.tasks import WORK_ORDERS
from app.notifications.digest import digest_sections
from app.notifications.feeds import feed_entries

FEATURE = Feature(
    pages=[views.pages, site_views.pages],
    api=[api],
    nav=[NavLink("Work", 30, "Work orders", "tools", "maintenance.orders", badge=panels.needing_attention)],
    panels=[
        Panel("dashboard_figures", 30, panels.figures),
        Panel("dashboard", 20, panels.dashboard_panel),
        Panel("bridge", 10, panels.bridge_panel),
        Panel("bearing", 5, panels.bearing_panel),
        Panel("bearing_actions", 10, panels.bearing_button),
        Panel("finding", 5, panels.finding_panel),
        Panel("finding_actions", 10, panels.finding_button),
        Panel("duty_actions", 10, panels.duty_button),
    ],
    jobs=[Job("service orders", timedelta(hours=1), raise_coming_services)],
    tasks=[WORK_ORDERS],
    receivers=[
        (events.findings_changed, follow_findings),
        (events.units_changed, follow_units),
        (events.duties_changed, follow_duties),
        (digest_sections, reminders.order_sections),
        (feed_entries, reminders.order_entries),
    ],
)
