from app.core.context import Role
from app.core.feature import Feature, NavLink
from app.dashboard import details, home, lists  # noqa: F401 (importing them adds their routes)
from app.dashboard.api import api
from app.dashboard.blueprint import pages

FEATURE = Feature(
    pages=[pages],
    api=[api],
    nav=[
        NavLink("Today", 10, "Dashboard", "speedometer2", "dashboard.home"),
        NavLink("Fleet", 10, "Bridges", "bricks", "dashboard.bridges"),
        NavLink("Fleet", 20, "Bearings", "record-circle", "dashboard.bearings"),
        NavLink("Fleet", 30, "Inspections", "clipboard-check", "dashboard.inspections"),
        NavLink("Work", 10, "Findings", "exclamation-diamond", "dashboard.findings"),
        NavLink("Engineering", 90, "House rules", "sliders", "dashboard.house_rules"),
        NavLink("Admin", 40, "Change log", "journal-text", "dashboard.changes", Role.ENGINEER),
    ],
)
