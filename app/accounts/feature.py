from app.accounts import sign_in, views
from app.accounts.api import api
from app.accounts.guard import install_guard
from app.core.context import Role
from app.core.feature import Feature, NavLink

FEATURE = Feature(
    pages=[sign_in.pages, views.pages],
    api=[api],
    nav=[NavLink("Admin", 30, "Users and crews", "people", "accounts.users", Role.ADMIN)],
    setup=install_guard,
)
