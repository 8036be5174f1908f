"""A limit on the disk space that request bodies take in the embedded server before authentication.

Waitress keeps each body in a temporary file until it is complete, and does not limit their total.
"""

from weakref import WeakSet

from waitress.channel import HTTPChannel
from waitress.parser import HTTPRequestParser
from waitress.utilities import Error

MOST_WAITING_BYTES = 1_000_000_000

_on_disk: WeakSet[BoundedParser] = WeakSet()  # a temporary file lasts as long as its parser


class Busy(Error):
    code, reason = 503, "Service Unavailable"


class BoundedParser(HTTPRequestParser):
    def received(self, data: bytes) -> int:
        consumed: int = super().received(data)
        if self.body_bytes_received > self.adj.inbuf_overflow:  # smaller ones stay in memory
            _on_disk.add(self)
            if sum(each.body_bytes_received for each in _on_disk) > MOST_WAITING_BYTES:
                self.error = Busy("Too many large uploads at once. Send this one again shortly.")
                self.completed = True
        return consumed


class BoundedChannel(HTTPChannel):
    parser_class = BoundedParser
