from datetime import timedelta

from app.core import events
from app.core.feature import Feature, Job
from app.maintenance.following import follow_findings, follow_units
from app.maintenance.services import follow_duties, raise_coming_services
from app.maintenance.tasks import WORK_ORDERS

FEATURE = Feature(
    jobs=[Job("service orders", timedelta(hours=1), raise_coming_services)],
    tasks=[WORK_ORDERS],
    receivers=[
        (events.findings_changed, follow_findings),
        (events.units_changed, follow_units),
        (events.duties_changed, follow_duties),
    ],
)
