"""Log lines, as text or as JSON, from which secrets have been taken out."""

import json
import logging
import re
import time
from collections.abc import Callable
from datetime import UTC, datetime

from django.http import HttpRequest, HttpResponseBase

logger = logging.getLogger(__name__)

Handler = Callable[[HttpRequest], HttpResponseBase]

FIELDS = ("method", "path", "status", "duration_ms", "address")
# Invitations, tokens and reset links are all longer than a UUID, which is left readable.
_LONG_WORD = re.compile(r"[A-Za-z0-9_-]{38,}")
_PLAIN_WORDS = re.compile(r"[a-z_-]+")
_PASSWORD_IN_URL = re.compile(r"(://[^/\s:@]*:)[^/\s@]+@")


def without_secrets(text: str) -> str:
    text = _PASSWORD_IN_URL.sub(r"\1[secret]@", text)
    return _LONG_WORD.sub(lambda w: w[0] if _PLAIN_WORDS.fullmatch(w[0]) else "[secret]", text)


class Formatter(logging.Formatter):
    """A formatter that writes text or JSON and masks secrets.

    Every library's lines pass through it, including Django's, which quote a request's path.
    """

    def __init__(self, *, as_json: bool) -> None:
        super().__init__("{asctime} {levelname} {name}: {message}", style="{")
        self.as_json = as_json

    def format(self, record: logging.LogRecord) -> str:
        if not self.as_json:
            return without_secrets(super().format(record))
        line = {
            "time": datetime.fromtimestamp(record.created, UTC).isoformat(timespec="milliseconds"),
            "level": record.levelname.lower(),
            "logger": record.name,
            "process": record.process,
            "message": record.getMessage(),
            **{name: getattr(record, name) for name in FIELDS if hasattr(record, name)},
        }
        if record.exc_info:
            line["traceback"] = self.formatException(record.exc_info)
        return json.dumps(
            {name: without_secrets(v) if isinstance(v, str) else v for name, v in line.items()},
            default=str,
        )


def log_requests(get_response: Handler) -> Handler:
    """Middleware that logs one line for each request, without its query string or headers."""
    # Imported here, since this module is loaded before the models are.
    from portal.operations.limits.rules import address_of

    def logged(request: HttpRequest) -> HttpResponseBase:
        started = time.monotonic()
        response = get_response(request)
        if logger.isEnabledFor(logging.INFO):
            facts = {
                "method": request.method,
                "path": request.get_full_path().partition("?")[0],  # escaped, so one line
                "status": response.status_code,
                "duration_ms": round(1000 * (time.monotonic() - started)),
                "address": address_of(request),
            }
            logger.info("%(method)s %(path)s %(status)d", facts, extra=facts)
        return response

    return logged
