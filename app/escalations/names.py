"""Which manufacturer a name in the register stands for."""

import sqlalchemy as sa
from sqlalchemy.orm import Session

from app.escalations.models import Manufacturer, ManufacturerKey
from app.register.models import Unit
from app.register.names import distinct_values, name_key


def find_manufacturer(session: Session, name: str | None) -> Manufacturer | None:
    known = sa.select(Manufacturer).join(ManufacturerKey).where(ManufacturerKey.key == name_key(name or ""))
    return session.scalar(known) if name else None


def keys_of(session: Session, manufacturer: Manufacturer) -> set[str]:
    own = ManufacturerKey.manufacturer_id == manufacturer.id
    return set(session.scalars(sa.select(ManufacturerKey.key).where(own)))


def unknown_spellings(session: Session) -> list[str]:
    """One spelling of each maker in the register that is no manufacturer here."""
    known = set(session.scalars(sa.select(ManufacturerKey.key)))
    by_key = {name_key(name): name for name in distinct_values(session, Unit.manufacturer)}
    return [name for key, name in by_key.items() if key not in known]
