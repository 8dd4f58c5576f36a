"""`bearingbook user` and `bearingbook token`."""

import sys

import click

from app.accounts.models import User
from app.accounts.passwords import LINK_DAYS, issue_link, set_password
from app.accounts.schemas import NewUserSchema, PasswordSchema
from app.accounts.tokens import issue_token
from app.accounts.users import create_user, find_user
from app.command_line import transaction
from app.core.context import Context, Role
from app.core.errors import NotFound

_password_stdin = click.option(
    "--password-stdin", is_flag=True, help="Read the password from standard input."
)


@click.group()
def user() -> None:
    """Add users and reset their passwords."""


@user.command()
@click.argument("email")
@click.option("--role", required=True, type=click.Choice([role.value for role in Role]))
@click.option("--name", help="The name on reports; the email by default.")
@_password_stdin
def add(email: str, role: str, name: str | None, password_stdin: bool) -> None:
    """Add a user. Without a password, print a one-time link for choosing one."""
    values = NewUserSchema().load({"email": email, "role": role, "name": name})
    password = _read_password() if password_stdin else None
    with transaction() as ctx:
        outcome = _give_password(ctx, create_user(ctx, values), password)
    click.echo(f"Added {email} as {role}. {outcome}")


@user.command()
@click.argument("email")
@_password_stdin
def reset(email: str, password_stdin: bool) -> None:
    """Set a new password, or print a one-time link for choosing one."""
    password = _read_password() if password_stdin else None
    with transaction() as ctx:
        outcome = _give_password(ctx, _existing(ctx, email), password)
    click.echo(outcome)


@click.command()
@click.argument("email")
def token(email: str) -> None:
    """Print a new API token for a user, and nothing else."""
    with transaction() as ctx:
        secret = issue_token(ctx, _existing(ctx, email).id, "Command line")
    click.echo(secret)


def _read_password() -> str:
    return str(PasswordSchema().load({"password": sys.stdin.readline().rstrip("\r\n")})["password"])


def _existing(ctx: Context, email: str) -> User:
    found = find_user(ctx.session, email)
    if found is None or not found.active:
        raise NotFound(f"There is no active user {email}. Add one with: bearingbook user add")
    return found


def _give_password(ctx: Context, account: User, password: str | None) -> str:
    if password:
        set_password(ctx, account.id, password)
        return "The password is set."
    link = f"{ctx.settings.public_url}/welcome/{issue_link(ctx, account)}"
    return f"This link sets the password, once, within {LINK_DAYS} days:\n{link}"
