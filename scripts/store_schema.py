"""At a release, store a small backup of the current schema, which every later version must open whole.

    python scripts/store_schema.py

It is the simulated demo, cut down to the few bridges that give every table some rows.
"""

import sqlite3
import sys
from collections import Counter
from contextlib import closing
from pathlib import Path
from tempfile import TemporaryDirectory

ROOT = Path(__file__).resolve().parents[1]


def main() -> None:
    sys.path.insert(0, str(ROOT))
    from app.backups.archive import DATABASE
    from app.backups.saving import make_backup
    from app.core.db import db
    from app.core.migrate import known_schemas
    from app.core.runtime import context
    from app.core.settings import load_settings
    from app.demo.building import build_demo
    from app.factory import create_app

    target = ROOT / "tests" / "schemas" / f"{known_schemas()[-1]}.zip"
    if target.exists():
        sys.exit(f"{target} exists. Remove it first, but only if no user has that schema.")
    target.parent.mkdir(exist_ok=True)
    with TemporaryDirectory() as folder:
        settings = load_settings({"BEARINGBOOK_DATA": folder, "BEARINGBOOK_DEMO": "1"})
        with create_app(settings).app_context():
            build_demo(context())
            db.session.commit()
            with closing(sqlite3.connect(settings.data / DATABASE, isolation_level=None)) as database:
                cut_down(database)
                everything = "\n".join(database.iterdump())
            for path in settings.data.glob("files/*/*"):
                if path.name not in everything:
                    path.unlink()
            rows = make_backup(settings, db.engine, target).manifest.rows
            db.session.close()
            db.engine.dispose()
    target.chmod(0o644)
    print(
        f"Wrote {target.relative_to(ROOT)}: {sum(rows.values()):,} rows, {target.stat().st_size // 1000} kB"
    )
    print("Tables with no rows:", ", ".join(name for name, count in rows.items() if not count) or "none")


def cut_down(database: sqlite3.Connection) -> None:
    tables = [name for (name,) in database.execute("SELECT name FROM sqlite_master WHERE type = 'table'")]
    of_bridges = {
        table: {bridge for (bridge,) in database.execute(f"SELECT bridge_id FROM {table}") if bridge}
        for table in tables
        if any(column[1] == "bridge_id" for column in database.execute(f"PRAGMA table_info({table})"))
    }
    kept: set[int] = set()
    while lacking := [bridges for bridges in of_bridges.values() if bridges and not bridges & kept]:
        kept.add(Counter(bridge for bridges in lacking for bridge in sorted(bridges)).most_common(1)[0][0])
    ids = ", ".join(map(str, kept))
    database.execute("BEGIN")
    database.execute(f"DELETE FROM bridges WHERE id NOT IN ({ids})")
    for table in of_bridges:
        database.execute(f"DELETE FROM {table} WHERE bridge_id NOT IN ({ids})")
    while orphans := database.execute("PRAGMA foreign_key_check").fetchall():
        for table, row, *_ in orphans:
            database.execute(f"DELETE FROM {table} WHERE rowid = ?", [row])
    # A key in a public repository must not sign anyone's cookies. The server makes a new one.
    database.execute("UPDATE secrets SET name = 'not in use: ' || name, value = 'simulated'")
    database.execute("COMMIT")
    database.execute("VACUUM")


if __name__ == "__main__":
    main()
