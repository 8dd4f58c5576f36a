"""What the field app's tests share."""

import socket
from io import BytesIO
from random import Random

import sqlalchemy as sa
from PIL import Image
from werkzeug.wrappers import Request, Response

from app.inspections.models import Observation

_QUEUE = """async (offsets) => {
  const names = ["entries", "packs", "requests", "work"];
  const [entries, packs, requests, works] = await Promise.all(names.map((name) => import(`./js/${name}.js`)));
  const pack = await packs.loadPack(packs.bridges()[0].id);
  for (const longitudinal_mm of offsets) {
    const work = works.begin(pack, { type: "inspection", kind: "special" });
    entries.answer(work, entries.entryFor(work, pack.bearings[0]), { longitudinal_mm });
    await requests.finish(work);
  }
}"""


def jpeg(seed=0, size=(320, 240), **options):
    """Noise, so that no two are alike and a large one is large."""
    content = BytesIO()
    Image.frombytes("L", size, Random(seed).randbytes(size[0] * size[1])).save(content, "JPEG", **options)
    return content.getvalue()


def stored(ctx, model):
    ctx.session.rollback()
    return ctx.session.scalars(sa.select(model).order_by(model.id)).all()


def offsets(ctx):
    return [seen.longitudinal_mm for seen in stored(ctx, Observation) if not seen.superseded]


def queue_many(tablet, values):
    """One finished visit for each offset, made by the app's own functions, which is quicker than tapping."""
    tablet.page.evaluate(_QUEUE, list(values))


class Network:
    """Between the tablet and the server. `fault(request, forward)` may answer in the server's place."""

    def __init__(self, server):
        self._server, self.fault = server, None

    def __call__(self, environ, start_response):
        request = Request(environ)
        response = self.fault and self.fault(request, lambda: Response.from_app(self._server, environ, True))
        return (response or self._server)(environ, start_response)


def cut(request, _=None):
    request.environ["werkzeug.socket"].shutdown(socket.SHUT_RDWR)
    return Response()
