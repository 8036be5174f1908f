"""The operator's `EMAIL_URL` as an entry of Django's `MAILERS`, which django-environ lacks."""

import smtplib
from typing import Any

import environ

SMTP = "django.core.mail.backends.smtp.EmailBackend"
FILES = "django.core.mail.backends.filebased.EmailBackend"


def mailer_from(url: str, timeout_s: float) -> dict[str, Any]:
    """Return the backend that the URL names, with only those options that it accepts.

    An empty URL gives a mailer without a host, which refuses to send.
    """
    if not url:
        return {"BACKEND": SMTP}
    parts = environ.Env.email_url_config(url)
    backend, options = parts["EMAIL_BACKEND"], {}
    if backend == FILES:
        options = {"file_path": parts["EMAIL_FILE_PATH"]}
    elif backend == SMTP:
        use_ssl = bool(parts.get("EMAIL_USE_SSL"))
        options = {
            "host": parts["EMAIL_HOST"],
            # Django would choose 587 for STARTTLS, and so move the mail of existing sites.
            "port": parts["EMAIL_PORT"]
            or (smtplib.SMTP_SSL_PORT if use_ssl else smtplib.SMTP_PORT),
            "username": parts["EMAIL_HOST_USER"],
            "password": parts["EMAIL_HOST_PASSWORD"],
            "use_tls": bool(parts.get("EMAIL_USE_TLS")),
            "use_ssl": use_ssl,
            "timeout": timeout_s,
        }
    return {"BACKEND": backend, "OPTIONS": options}
