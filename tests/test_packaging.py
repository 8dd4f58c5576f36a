import os
import re
import subprocess
import sys
import tomllib
import zipfile

from hatchling.builders.wheel import WheelBuilder
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

from tests.support.server import ROOT

_OPEN_PAGES = """
import app
from app.factory import create_app
client = create_app().test_client()
print(app.__file__, *(client.get(url).status_code for url in ("/login", "/field/", "/static/site.css")))
"""


def test_the_wheel_holds_every_file_and_runs_outside_the_checkout(tmp_path):
    (wheel,) = WheelBuilder(str(ROOT)).build(directory=str(tmp_path), versions=["standard"])
    site = tmp_path / "site"
    zipfile.ZipFile(wheel).extractall(site)
    sources = [
        path
        for name in ("analytics", "app", "migrations", "mobile_forms")
        for path in (ROOT / name).rglob("*")
    ]
    wanted = [
        path.relative_to(ROOT) for path in sources if path.is_file() and "__pycache__" not in path.parts
    ]
    assert [path for path in wanted if not (site / path).exists()] == []
    variables = {**os.environ, "PYTHONPATH": str(site), "BEARINGBOOK_DATA": str(tmp_path / "data")}
    output = subprocess.check_output(
        [sys.executable, "-c", _OPEN_PAGES], cwd=tmp_path, env=variables, text=True
    )
    assert output.split() == [str(site / "app" / "__init__.py"), "200", "200", "200"]


def pins(name):
    requirements = map(Requirement, (ROOT / name).read_text().splitlines())
    return {(canonicalize_name(each.name), str(each.specifier)) for each in requirements}


def test_every_dependency_is_pinned_and_the_tests_run_on_the_same_pins():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
    needed = {canonicalize_name(Requirement(each).name) for each in project["dependencies"]}
    assert needed <= {name for name, _ in pins("requirements.txt")}
    assert pins("requirements.txt") <= pins("requirements-test.txt")
    assert all(re.fullmatch(r"==[\w.]+", version) for _, version in pins("requirements-test.txt"))
