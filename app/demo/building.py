"""Filling an empty database with the demo."""

from dataclasses import replace
from datetime import timedelta
from importlib import import_module
from random import Random

from werkzeug.security import generate_password_hash

from app.accounts.users import create_user, save_crew
from app.core.context import Context, Role
from app.demo.catalogue import PLANS, REGIONS
from app.demo.history import live_through
from app.demo.register import TIMEZONE, enter_bridge
from app.factory import feature_modules
from app.scheduling.unusual_events import record_event

PASSWORD = "bearingbook-demo"


def email_of(role: Role) -> str:
    return f"{role}@example.org"


def build_demo(ctx: Context) -> None:
    """Then each feature's `demo` module adds its own, in the order of their DEMO_ORDER, as the engineer."""
    crews = [save_crew(ctx, f"{region[0]} crew") for region in REGIONS]
    password_hash, actors = generate_password_hash(PASSWORD), {}
    for role in Role:
        crew_id = crews[0].id if role == Role.INSPECTOR else None
        values = {"email": email_of(role), "name": f"Demo {role}", "role": role.value, "crew_id": crew_id}
        actors[role] = create_user(ctx, values)
        actors[role].password_hash = password_hash
    engineer, inspector = (replace(ctx, user=actors[role].actor) for role in (Role.ENGINEER, Role.INSPECTOR))
    for number, plan in enumerate(PLANS):
        chance = Random(number)
        bridge, units = enter_bridge(engineer, number, plan, crews[number % len(crews)].id, chance)
        live_through(inspector, actors[Role.ENGINEER].id, bridge, units, plan, chance)
    flood = {"kind": "flood", "description": "Simulated: water reached the bearing shelves."}
    yesterday = ctx.today(TIMEZONE) - timedelta(days=1)
    record_event(engineer, flood | {"day": yesterday, "bridges": ["SIM-10", "SIM-17"]})
    for module in sorted(map(import_module, feature_modules("demo")), key=lambda module: module.DEMO_ORDER):
        module.populate(engineer)
