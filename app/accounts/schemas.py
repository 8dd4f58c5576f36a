from marshmallow import fields, validate

from app.core import fields as f
from app.core.context import Role

SHORTEST_PASSWORD = 8
UNIT_SYSTEMS = {"si": "SI (mm, °C, kN)", "us": "US (in, °F, kip)"}


def _new_password() -> fields.String:
    check = validate.Length(min=SHORTEST_PASSWORD, error="Use at least {min} characters.")
    help = f"At least {SHORTEST_PASSWORD} characters."
    return f.text("New password", required=True, widget="password", check=check, help=help)


class SignInSchema(f.InputSchema):
    email = f.text("Email", required=True, longest=254, widget="email")
    password = f.text("Password", required=True, widget="password")


class NewUserSchema(f.InputSchema):
    email = f.email(required=True)
    name = f.text("Name", help="As it should stand on reports.")
    role = f.choice("Role", Role, required=True)
    crew_id = f.row_id("Crew")


class UserEditSchema(NewUserSchema):
    active = f.yes_no("May sign in", required=True)
    version = f.version()


class FirstAdminSchema(f.InputSchema):
    name = f.text("Your name", required=True)
    email = f.email(required=True)
    password = _new_password()


class PasswordSchema(f.InputSchema):
    password = _new_password()


class PasswordChangeSchema(f.InputSchema):
    current_password = f.text("Current password", required=True, widget="password")
    password = _new_password()


class PreferencesSchema(f.InputSchema):
    name = f.text("Name", required=True)
    unit_system = f.choice("Units", UNIT_SYSTEMS, required=True)


class NameSchema(f.InputSchema):
    name = f.text("Name", required=True, longest=80)
