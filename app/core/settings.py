"""Settings, read once from BEARINGBOOK_* variables."""

import os
import tomllib
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path

from analytics.house import DEFAULT_HOUSE_RULES, HouseRules, house_rules_from
from app.core.errors import Refused

PREFIX = "BEARINGBOOK_"


@dataclass(frozen=True)
class Settings:
    data: Path
    database_url: str = field(repr=False)
    house: HouseRules
    # Every BEARINGBOOK_* variable without its prefix, for the settings that one feature owns.
    variables: Mapping[str, str] = field(repr=False)

    @property
    def is_demo(self) -> bool:
        return self.variables.get("DEMO") == "1"

    @property
    def public_url(self) -> str:
        """The address that links in mail and on labels start with."""
        return self.variables.get("PUBLIC_URL", "http://127.0.0.1:8000").rstrip("/")


def load_settings(environ: Mapping[str, str] | None = None) -> Settings:
    environ = os.environ if environ is None else environ
    variables = {k.removeprefix(PREFIX): v for k, v in environ.items() if k.startswith(PREFIX) and v}
    data = Path(variables.get("DATA", "~/.bearingbook")).expanduser().resolve()
    url = variables.get("DATABASE_URL", f"sqlite:///{data / 'bearingbook.sqlite3'}")
    scheme, separator, rest = url.partition("://")
    if scheme in ("postgres", "postgresql"):
        url = f"postgresql+psycopg{separator}{rest}"
    return Settings(data, url, _house_rules(variables.get("HOUSE_RULES"), data), variables)


def _house_rules(named: str | None, data: Path) -> HouseRules:
    path = Path(named) if named else data / "house-rules.toml"
    if not named and not path.exists():
        return DEFAULT_HOUSE_RULES
    try:
        return house_rules_from(tomllib.loads(path.read_text(encoding="utf-8-sig")))
    except (OSError, ValueError) as error:
        raise Refused(f"The house rules in {path} cannot be used: {error}") from error
