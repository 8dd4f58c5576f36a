from app.core.feature import Feature
from app.register.api import api
from app.register.views import pages

FEATURE = Feature(pages=[pages], api=[api])
