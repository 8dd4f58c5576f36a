from datetime import timedelta

from app.core.feature import Feature, Job, NavLink, Panel
from app.photos.api import api
from app.photos.marks import STROKES, mark_lines
from app.photos.panels import bearing_panel, finding_panel, inspection_panel
from app.photos.placing import place_early_photos
from app.photos.views import pages

FEATURE = Feature(
    pages=[pages],
    api=[api],
    nav=[NavLink("Fleet", 70, "Photos", "camera", "photos.photos")],
    panels=[
        Panel("bearing", 60, bearing_panel),
        Panel("inspection", 20, inspection_panel),
        Panel("finding", 10, finding_panel),
    ],
    jobs=[Job("photos", timedelta(minutes=1), place_early_photos)],
    template_globals={"mark_lines": mark_lines, "MARK_STROKES": STROKES},
)
