"""What an engineer and a manufacturer do, through the API and the link."""

import re
from io import BytesIO
from urllib.parse import urlsplit
from uuid import uuid4

from app.core.runtime import context
from app.escalations.reminders import chase
from app.photos.simulated import simulated_photo
from tests.support.application import Browserless
from tests.support.fleet import open_findings
from tests.support.mail import text_of

MAKER = "support@maker.example.org"


class Desk:
    def __init__(self, app, ctx, client):
        self.app, self.ctx, self.client = app, ctx, client

    def post(self, path, expect=None, **body):
        response = self.client.post(f"/api/v1/{path}", json=body)
        assert response.status_code in ([expect] if expect else [200, 201, 202]), response.text
        return response.json

    def get(self, path):
        response = self.client.get(f"/api/v1/{path}")
        assert response.status_code == 200, response.text
        return response.json

    def open(self, position, code="locked_in"):
        return self.post("escalations", finding_id=open_findings(self.ctx, position)[code].id)["id"]

    def step(self, case, name, expect=None, **body):
        return self.post(f"escalations/{case}/{name}", expect, **body)

    def case(self, case):
        return self.get(f"escalations/{case}")

    def dossier(self, case):
        return self.get(f"escalations/{case}/dossier")["dossier"]

    def issue(self, case, **body):
        return Guest(self.app, self.step(case, "issue", **body)["url"])

    def recipient_of(self, message):
        return Guest(self.app, re.search(r"http\S+/case/\S+", text_of(message))[0])

    def notices(self):
        return [each["subject"] for each in self.get("notifications?kind=notice")["items"]]

    def chase(self):
        with self.app.app_context():
            chase(context())

    def photo(self, position, taken_at="2021-03-10T10:00", **about):
        photo_id = str(uuid4())
        place = {"bridge": position.bridge.code, "support": position.support.name, "bearing": position.name}
        response = self.client.put(
            f"/api/v1/photos/{photo_id}",
            data=simulated_photo(1, photo_id, width=200),
            query_string={**place, "taken_at": taken_at, **about},
        )
        assert response.status_code == 201, response.text
        return photo_id


class Guest:
    """A manufacturer's browser, which has a link and no account."""

    def __init__(self, app, url):
        self.path, self.client = urlsplit(url).path, Browserless(app, app.response_class)
        self.client.read_csrf_token(self.path)

    def get(self, rest=""):
        return self.client.get(self.path + rest)

    def reply(self, text="Replace it.", files=(), author="Support"):
        files = [(BytesIO(content), name) for name, content in files]
        return self.client.submit(self.path, {"author": author, "text": text, "files": files})
