"""One inspection report of 40 bearings and 80 marked-up photos, none of which has been shown before."""

import json
import time
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from pathlib import Path
from urllib.parse import urlencode
from urllib.request import Request, urlopen
from uuid import uuid4

import psutil

from app.core import clock
from app.photos.simulated import simulated_photo
from scripts.benchmarks._figures import Figure
from scripts.benchmarks._running import engineer_token, environment, serving

_PHOTO_WIDTH_PX = 2048
_ACROSS = 4
_MARKS = json.dumps([{"kind": "arrow", "x1": 0.1, "y1": 0.9, "x2": 0.35, "y2": 0.65}])
_DESIGN = {"type": "spherical", "fixity": "guided", "reversible_mm": 30, "capacity_mm": 50, "height_mm": 150}


class _Client:
    def __init__(self, port: int, token: str) -> None:
        self._root, self._headers = f"http://127.0.0.1:{port}/api/v1", {"Authorization": f"Bearer {token}"}

    def send(self, method: str, path: str, body: object = None) -> bytes:
        kind = "image/jpeg" if isinstance(body, bytes) else "application/json"
        content = body if body is None or isinstance(body, bytes) else json.dumps(body).encode()
        headers = {**self._headers, "Content-Type": kind}
        with urlopen(Request(self._root + path, content, headers, method=method)) as answer:
            return bytes(answer.read())

    def seconds_for(self, path: str) -> float:
        started = time.perf_counter()
        self.send("GET", path)
        return time.perf_counter() - started


def run(work: Path, quick: bool) -> Iterator[Figure]:
    supports = 2 if quick else 10
    variables = environment(work / "reports")
    token = engineer_token(variables)
    with serving(variables) as server, ThreadPoolExecutor(1) as background:
        client = _Client(server.port, token)
        bridge_id = _inspected_bridge(client, supports)
        page, report = f"/bridges/{bridge_id}", f"/bridges/{bridge_id}/report.pdf"
        making, waits, peak_mb = background.submit(client.seconds_for, report), [], server.memory_mb
        while not making.done():
            waits.append(client.seconds_for(page))
            with suppress(psutil.Error):
                peak_mb = max(peak_mb, server.memory_mb)
            time.sleep(0.03)
        name = f"Report of {supports * _ACROSS} bearings and {2 * supports * _ACROSS} photos"
        yield Figure(name, making.result(), "s", at_most=5)
        yield Figure("  peak memory of the server and its typesetter", peak_mb, "MB", at_most=500)
        yield Figure("  slowest other request meanwhile", 1000 * max(waits, default=0), "ms", at_most=300)
        yield Figure("  the same report again", client.seconds_for(report), "s")
        yield Figure("  size of the PDF", len(client.send("GET", report)) / 1e6, "MB")


def _inspected_bridge(client: _Client, supports: int) -> int:
    year, record = clock.now().year, uuid4()
    bridge_id = int(json.loads(client.send("POST", "/bridges", {"bridge": "SIM-1"}))["id"])
    places = [
        {"support": f"P{s + 1}", "bearing": str(b + 1)} for s in range(supports) for b in range(_ACROSS)
    ]
    for place in places:
        client.send(
            "POST", f"/bridges/{bridge_id}/bearings", {**place, **_DESIGN, "installed": f"{year - 9}-01-01"}
        )
    seen = {"observed_at": f"{year - 1}-07-01T09:00", "locked": False, "notes": "Simulated: गंगा सेतु, Hérault."}
    observations = [
        {**place, **seen, "longitudinal_mm": number - 6, "corrosion": "none" if number % 4 else "surface"}
        for number, place in enumerate(places)
    ]
    client.send("PUT", f"/inspections/{record}", {"bridge": "SIM-1", "observations": observations})
    for number, place in enumerate(2 * places):
        about = {**place, "bridge": "SIM-1", "record": record, "annotations": _MARKS, "caption": "Simulated"}
        photo = simulated_photo(number, f"Photo {number}", width=_PHOTO_WIDTH_PX)
        client.send("PUT", f"/photos/{uuid4()}?{urlencode(about)}", photo)
    return bridge_id
