"""`bearingbook serve`."""

import os

import click

from app.accounts.passwords import issue_link
from app.accounts.users import has_admin
from app.command_line import transaction
from app.server.running import Listener, listener_options, run_server


@click.command()
@listener_options
def serve(listener: Listener) -> None:
    """Serve the pages and the API, and run the scheduler."""
    os.environ.setdefault("BEARINGBOOK_PUBLIC_URL", listener.url)
    with transaction() as ctx:
        lines = [f"Bearingbook is at {listener.url}", f"Its data is in {ctx.settings.data}"]
        if not has_admin(ctx.session):
            link = f"{ctx.settings.public_url}/welcome/{issue_link(ctx, None)}"
            lines += ["", "There is no admin yet. Open this one-time link to create one:", link]
    run_server(listener, "\n".join(lines))
