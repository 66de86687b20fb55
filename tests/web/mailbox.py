"""A real SMTP server on a free port of 127.0.0.1."""

import asyncio
import socket
import threading
import time
from contextlib import contextmanager
from email import message_from_bytes, policy

from aiosmtpd.controller import Controller


class Mailbox:
    """Keeps what it takes. `refusals` holds, by address, the answers to give before taking mail for it."""

    def __init__(self, port):
        self.port, self.taken, self.refusals = port, [], {}
        self.stall_after, self.stalled = None, threading.Event()
        self.form = {"host": "127.0.0.1", "port": port, "security": "none", "sender": "rota@example.org", "remind": 2}

    async def handle_RCPT(self, server, session, envelope, address, options):
        if self.refusals.get(address):
            return self.refusals[address].pop(0)
        envelope.rcpt_tos.append(address)
        return "250 OK"

    async def handle_DATA(self, server, session, envelope):
        self.taken.append((envelope.rcpt_tos, message_from_bytes(envelope.content, policy=policy.default)))
        if len(self.taken) == self.stall_after:  # It has the message, and the sender does not know.
            self.stalled.set()
            await asyncio.sleep(60)
        return "250 OK"

    def to(self, name):
        """The messages for one person, as subject and text."""
        mine = (message for boxes, message in self.taken if boxes == [f"{name.lower()}@example.org"])
        return [(message["Subject"], message.get_content().replace("\r\n", "\n")) for message in mine]


def until(holds):
    for _ in range(1500):
        if found := holds():
            return found
        time.sleep(0.02)
    raise AssertionError("it did not happen")


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return probe.getsockname()[1]


@contextmanager
def receiving(port=None, **settings):
    box = Mailbox(port or free_port())
    controller = Controller(box, "127.0.0.1", box.port, server_hostname="localhost", ready_timeout=30, **settings)
    controller.start()
    try:
        yield box
    finally:
        controller.stop()
