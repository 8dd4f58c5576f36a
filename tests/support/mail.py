"""A real mail server on loopback that can be stopped, started and made to refuse."""

import socket
from email import message_from_bytes, policy

import pytest
from aiosmtpd.controller import Controller

from app.core.runtime import context
from app.notifications.delivery import deliver


class MailServer:
    def __init__(self, app):
        self._app, self._controller = app, None
        self.envelopes = []
        # Replies to give instead of 250: by recipient, and to every message's content.
        self.refuse_recipient, self.refuse_message = {}, None
        self.port = 0
        self._hold_port()

    def start(self, **options):
        """`options` are those of aiosmtpd's Controller."""
        self.stop()
        self._placeholder.close()
        self._controller = Controller(self, "127.0.0.1", self.port, server_hostname="localhost", **options)
        self._controller.start()

    def stop(self):
        if self._controller:
            self._controller.stop()
            self._controller = None
            self._hold_port()

    def close(self):
        self.stop()
        self._placeholder.close()

    def deliver(self):
        """Run the outbox's job once, and return every message received so far."""
        with self._app.app_context():
            deliver(context())
        return self.messages

    @property
    def messages(self):
        return [message_from_bytes(each.original_content, policy=policy.default) for each in self.envelopes]

    @property
    def recipients(self):
        return [address for envelope in self.envelopes for address in envelope.rcpt_tos]

    async def handle_RCPT(self, server, session, envelope, address, options):
        if address in self.refuse_recipient:
            return self.refuse_recipient[address]
        envelope.rcpt_tos.append(address)
        return "250 OK"

    async def handle_DATA(self, server, session, envelope):
        if self.refuse_message:
            return self.refuse_message
        self.envelopes.append(envelope)
        return "250 OK"

    def _hold_port(self):
        """Bound but not listening: connections are refused, and no other program gets the port."""
        self._placeholder = socket.socket()
        self._placeholder.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
        self._placeholder.bind(("127.0.0.1", self.port))
        self.port = self._placeholder.getsockname()[1]


@pytest.fixture
def smtp(app, configure):
    """Running, and named in this test's settings."""
    server = MailServer(app)
    configure(SMTP_HOST="127.0.0.1", SMTP_PORT=str(server.port), SMTP_FROM="bearings@example.org")
    server.start()
    yield server
    server.close()


def text_of(message):
    return message.get_body(["plain"]).get_content().replace("\r\n", "\n")
