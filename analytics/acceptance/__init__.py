"""Whether bearings were made and set right: acceptance of a lot, and installation of a unit."""

from analytics.acceptance.elastomeric import ELASTOMERIC
from analytics.acceptance.spherical import SPHERICAL
from analytics.acceptance.stu import STU

SCHEMES = {scheme.code: scheme for scheme in (SPHERICAL, ELASTOMERIC, STU)}
