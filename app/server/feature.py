from app.core.feature import Feature
from app.server.health import pages

FEATURE = Feature(pages=[pages])
