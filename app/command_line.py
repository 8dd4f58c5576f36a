"""What a subcommand needs in order to work on the database."""

from collections.abc import Iterator
from contextlib import contextmanager

from sqlalchemy.exc import OperationalError

from app.core.context import Context
from app.core.db import db
from app.core.errors import Refused
from app.core.runtime import context
from app.factory import create_app


@contextmanager
def transaction() -> Iterator[Context]:
    """Commits when the block ends, and saves nothing if it raises."""
    try:
        with create_app().app_context():
            engine = db.engine
            try:
                yield context()
                db.session.commit()
            finally:
                db.session.close()
                engine.dispose()
    except OperationalError as error:
        raise Refused(f"The database cannot be used, and nothing was saved: {error.orig}") from error
