"""The dashboard, and the page of house rules."""

from dataclasses import fields

from flask import render_template

from app.core.context import Role
from app.core.runtime import context
from app.dashboard import queries
from app.dashboard.blueprint import pages
from app.dashboard.filters import ACTIONS
from app.dashboard.summary import fleet_figures
from app.scheduling.queries import duty_query
from app.scheduling.schemas import COMING_DAYS
from app.web.access import requires

_ROWS = 6


@pages.get("/")
@requires(Role.VIEWER)
def home() -> str:
    ctx = context()
    return render_template(
        "dashboard/home.html",
        title="Dashboard",
        now=ctx.now,
        figures=fleet_figures(ctx),
        actions=ACTIONS,
        coming_days=COMING_DAYS,
        immediate=ctx.session.scalars(queries.findings({"action": "immediate"}).limit(_ROWS)).all(),
        worst=ctx.session.execute(queries.bridges({"sort": "worst", "status": "defects"}).limit(_ROWS)).all(),
        overdue=ctx.session.scalars(duty_query({"when": "overdue"}, ctx.now).limit(_ROWS)).all(),
        coming=ctx.session.scalars(duty_query({"when": "coming"}, ctx.now).limit(_ROWS)).all(),
    )


@pages.get("/house-rules")
@requires(Role.VIEWER)
def house_rules() -> str:
    house = context().settings.house
    sections = {section.name: getattr(house, section.name) for section in fields(house)}
    rows = {
        name: [
            (rule.name, rule.metadata["meaning"], getattr(values, rule.name), rule.default)
            for rule in fields(values)
        ]
        for name, values in sections.items()
    }
    return render_template(
        "dashboard/house_rules.html", title="House rules", sections=rows, version=house.version
    )
