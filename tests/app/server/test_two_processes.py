import json
import re
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack
from urllib.request import Request, urlopen
from uuid import uuid4

import pytest
import sqlalchemy as sa

from app.core.jobs import tick
from app.maintenance.models import WorkOrder
from app.notifications.models import WAITING, Mail
from app.scheduling.models import Duty
from tests.support.application import environment_of, user_with_role
from tests.support.fleet import inspection_body, make_bearing
from tests.support.mail import text_of
from tests.support.server import server_process, wait_until

BRIDGES = [f"B{number}" for number in range(6)]


@pytest.mark.postgresql_only
def test_two_servers_on_one_database_make_no_duplicate_duty_order_or_email(
    app, ctx, smtp, token_for, tmp_path
):
    user_with_role(ctx, "engineer")
    headers = {"Authorization": f"Bearer {token_for('inspector')}", "Content-Type": "application/json"}
    # Long overdue for greasing, so that both schedulers start with work to do.
    positions = [make_bearing(ctx, code, type="roller", sliding_material=None) for code in BRIDGES]
    # Two crews report each bearing locked and rusty, and each record goes to both servers at once.
    records = [
        (uuid4(), inspection_body(p, locked=True, corrosion="surface")) for p in positions for _ in "ab"
    ]

    def send(server, uuid, body):
        request = Request(
            f"{server.url}/api/v1/inspections/{uuid}", json.dumps(body).encode(), headers, method="PUT"
        )
        with urlopen(request) as response:
            return response.status

    def is_all_sent():
        # A third scheduler, which also saves waiting for the servers' next tick.
        tick(app)
        ctx.session.rollback()
        return not ctx.session.scalar(sa.select(Mail.id).where(Mail.status.in_(WAITING)).limit(1))

    with ExitStack() as running, ThreadPoolExecutor(8) as pool:
        logs = [tmp_path / name for name in ("first", "second")]
        servers = list(
            pool.map(lambda log: running.enter_context(server_process(environment_of(app), log)), logs)
        )
        sent = [pool.submit(send, server, *record) for record in records for server in servers]
        assert Counter(each.result() for each in sent) == {201: len(records), 200: len(records)}
        wait_until(is_all_sent)
    assert [log.read_text() for log in logs if "ERROR" in log.read_text()] == []

    duties = Counter(
        tuple(row) for row in ctx.session.execute(sa.select(Duty.bridge_id, Duty.kind, Duty.due))
    )
    assert (set(duties.values()), len({bridge for bridge, *_ in duties})) == ({1}, len(BRIDGES))
    orders = Counter((order.bridge_id, order.title) for order in ctx.session.scalars(sa.select(WorkOrder)))
    assert (set(orders.values()), len({bridge for bridge, _ in orders})) == ({1}, len(BRIDGES))
    # Findings that arrive together share one mail, so it is the bridges in the alerts that are counted.
    alerts = [message for message in smtp.messages if message["Subject"].startswith("Immediate")]
    told = Counter(
        (message["To"], code)
        for message in alerts
        for code in re.findall(r"(B\d), bearing", text_of(message))
    )
    assert (set(told.values()), sorted({code for _, code in told})) == ({1}, BRIDGES)
    digests = [message["To"] for message in smtp.messages if not message["Subject"].startswith("Immediate")]
    assert len(digests) == len(set(digests))
