"""Bringing a database up to this program's schema, at start-up: wholly or not at all."""

import sqlite3
from contextlib import closing
from pathlib import Path

import sqlalchemy as sa
from alembic import command
from alembic.config import Config
from alembic.runtime.migration import MigrationContext
from alembic.script import ScriptDirectory

import migrations
from app.core.errors import Refused
from app.core.storage import appearing_whole

# Any number, so long as every version of the program uses the same one.
_MIGRATION_LOCK = 0x42656172


def alembic_config() -> Config:
    config = Config()
    config.set_main_option("script_location", str(Path(migrations.__file__).parent).replace("%", "%%"))
    return config


def known_schemas() -> list[str]:
    """The oldest first; the last is this program's."""
    return [script.revision for script in ScriptDirectory.from_config(alembic_config()).walk_revisions()][
        ::-1
    ]


def schema_of(connection: sa.Connection) -> str | None:
    return MigrationContext.configure(connection).get_current_revision()


def refuse_newer(schema: str | None, what: str) -> None:
    known = known_schemas()
    if schema is not None and schema not in known:
        raise Refused(
            f"{what} was written by a newer Bearingbook: it has schema {schema}, and this program knows "
            f"up to {known[-1]}. Nothing was changed. Upgrade the program."
        )


def migrate(engine: sa.Engine, *, keep_copy: bool = True) -> None:
    head, is_sqlite = known_schemas()[-1], engine.dialect.name == "sqlite"
    with engine.connect() as connection:
        if schema_of(connection) == head:
            return
        # Its pragma and any half-done work must not go back to the pool.
        connection.detach()
        if is_sqlite:
            # SQLite alters a table by dropping and remaking it, which would delete the rows that refer to it.
            connection.exec_driver_sql("PRAGMA foreign_keys=OFF")
            connection.exec_driver_sql("BEGIN IMMEDIATE")
        else:
            connection.execute(sa.select(sa.func.pg_advisory_xact_lock(_MIGRATION_LOCK)))
        # Another process may have migrated while this one waited for the lock.
        schema = schema_of(connection)
        if schema == head:
            return
        refuse_newer(schema, "The database")
        if is_sqlite and schema and keep_copy:
            path = Path(engine.url.database or "")
            copy_sqlite(path, path.parent / "copies" / f"schema-{schema}.sqlite3")
        config = alembic_config()
        config.attributes["connection"] = connection
        command.upgrade(config, "head")
        if is_sqlite and (orphan := connection.exec_driver_sql("PRAGMA foreign_key_check").first()):
            raise Refused(f"The upgrade was undone: a row of {orphan[0]} would refer to none in {orphan[2]}.")
        connection.commit()


def copy_sqlite(source: Path, target: Path) -> None:
    """The database as it stands at one instant, in a single file. Writers carry on meanwhile."""
    with (
        appearing_whole(target) as partial,
        closing(sqlite3.connect(source, timeout=60)) as original,
        closing(sqlite3.connect(partial)) as copy,
    ):
        copy.execute("PRAGMA journal_mode=OFF")
        original.backup(copy)
