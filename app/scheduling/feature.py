from datetime import timedelta

from app.core import events
from app.core.feature import Feature, Job
from app.scheduling.planning import replan, replan_lapsed

FEATURE = Feature(
    jobs=[Job("schedule", timedelta(minutes=1), replan_lapsed)],
    receivers=[(events.plans_outdated, replan)],
)
