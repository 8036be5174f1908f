"""One set of settings for every way to run. What differs comes from the environment."""

from typing import Any

import django_stubs_ext
import environ
from django.utils.csp import CSP

from portal.data_folder import DATABASE_FILE, data_folder, stored_secret_key
from portal.mailer import mailer_from
from portal.production import require_production_settings
from sunconic import __version__

django_stubs_ext.monkeypatch()  # lets annotations subscript Django's classes
env = environ.Env()

# The site

PRODUCTION = env.bool("SUNCONIC_PRODUCTION", default=False)
if PRODUCTION:
    require_production_settings(env)

DEBUG = env.bool("SUNCONIC_DEBUG", default=False)
SECRET_KEY = env.str("SUNCONIC_SECRET_KEY", default="") or stored_secret_key()
ALLOWED_HOSTS = env.str("SUNCONIC_HOSTS", "localhost 127.0.0.1 [::1]").replace(",", " ").split()
SITE_URL = env.str("SUNCONIC_URL", default="").rstrip("/") or (
    f"https://{ALLOWED_HOSTS[0]}" if PRODUCTION else "http://127.0.0.1:8000"
)
PUBLIC_CATALOGUE = env.bool("SUNCONIC_PUBLIC_CATALOGUE", default=True)

INSTALLED_APPS = [
    "portal",
    "portal.operations.admin_app.OperatorsAdminConfig",
    "django.contrib.auth",
    "django.contrib.contenttypes",
    "django.contrib.sessions",
    "django.contrib.messages",
    "django.contrib.staticfiles",
    "django.forms",
    "rest_framework",
    "drf_spectacular",
    "drf_spectacular_sidecar",
    "sitekit.pagekit",
    "sitekit.jobs",
    "labs",
    "spectra",
    "computations.plants",
    "computations.results",
    "computations.comparisons",
    "publications.catalogue",
    "publications.reports",
    "portal.operations",
]
MIDDLEWARE = [
    "portal.operations.logs.log_requests",
    "django.middleware.security.SecurityMiddleware",
    "whitenoise.middleware.WhiteNoiseMiddleware",
    "django.middleware.csp.ContentSecurityPolicyMiddleware",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "django.middleware.common.CommonMiddleware",
    "portal.operations.limits.middleware.RateLimits",
    "portal.operations.request_checks.RequestChecks",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "django.contrib.auth.middleware.LoginRequiredMiddleware",
    "django.contrib.messages.middleware.MessageMiddleware",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
]
ROOT_URLCONF = "portal.urls"
WSGI_APPLICATION = "portal.wsgi.application"
TIME_ZONE = "UTC"
LANGUAGE_CODE = "en"
USE_I18N = False
FORMAT_MODULE_PATH = "portal.formats"

# Protection

PROXIES = env.int("SUNCONIC_PROXIES", default=int(PRODUCTION))
if PROXIES:
    SECURE_PROXY_SSL_HEADER = ("HTTP_X_FORWARDED_PROTO", "https")
if PRODUCTION:
    SECURE_SSL_REDIRECT = SESSION_COOKIE_SECURE = CSRF_COOKIE_SECURE = True
    SECURE_REDIRECT_EXEMPT = ["^healthz$", "^readyz$"]
    SECURE_HSTS_SECONDS = env.int("SUNCONIC_HSTS_SECONDS", default=365 * 24 * 3600)
    SECURE_HSTS_INCLUDE_SUBDOMAINS = SECURE_HSTS_PRELOAD = True
    CSRF_TRUSTED_ORIGINS = [SITE_URL]
RATE_LIMITS = {  # `portal.operations.limits.rules` says what each counts; 0 turns one off
    name: env.int(f"SUNCONIC_LIMIT_{name.upper()}", default=most)
    for name, most in [
        ("account_requests", 30_000),
        ("anonymous_requests", 1_200 if PRODUCTION else 18_000),
        ("account_failures", 10),
        ("address_failures", 100),
        ("address_resets", 60),
    ]
}

# Storage

DATABASES: dict[str, dict[str, Any]]
if env.str("DATABASE_URL", default=""):
    DATABASES = {"default": env.db("DATABASE_URL")}
else:
    DATABASES = {
        "default": {"ENGINE": "django.db.backends.sqlite3", "NAME": data_folder() / DATABASE_FILE}
    }
DATABASES["default"].update(CONN_MAX_AGE=300, CONN_HEALTH_CHECKS=True)
if "sqlite" in DATABASES["default"]["ENGINE"]:
    # Writers queue for the lock from the start, instead of failing halfway on finding it taken.
    DATABASES["default"]["OPTIONS"] = {
        "transaction_mode": "IMMEDIATE",
        "timeout": 20,
        "init_command": "PRAGMA journal_mode=WAL",
    }
else:
    DATABASES["default"].setdefault("OPTIONS", {}).setdefault("connect_timeout", 5)

# Jobs

JOB_SWEEP_SECONDS = env.float("SUNCONIC_SWEEP_SECONDS", default=2)
JOB_RESEND_SECONDS = env.float("SUNCONIC_RESEND_SECONDS", default=5)
JOB_LEASE_SECONDS = env.float("SUNCONIC_LEASE_SECONDS", default=25)
JOB_TIME_LIMIT_SECONDS = {
    "quick": env.float("SUNCONIC_QUICK_JOB_SECONDS", default=300),
    "heavy": env.float("SUNCONIC_HEAVY_JOB_SECONDS", default=1800),
}

REDIS_URL = env.str("REDIS_URL", default="")
CELERY_BROKER_URL = REDIS_URL or "memory://localhost/"
CELERY_BROKER_TRANSPORT_OPTIONS: dict[str, Any] = {"polling_interval": 0.05}
if REDIS_URL:
    CELERY_BROKER_TRANSPORT_OPTIONS = {
        # Sites that share a Redis must not take each other's messages.
        "global_keyprefix": f"sunconic:{DATABASES['default']['NAME']}:",
        # Give up at once on a Redis that is down or frozen: the sweeper sends again.
        "max_retries": 0,
        "socket_timeout": 0.3,
        "socket_connect_timeout": 0.3,
        # The sweeper replaces lost messages. Kombu's own way kills a worker that loses Redis.
        "ack_emulation": False,
    }
CELERY_BROKER_CONNECTION_MAX_RETRIES = None
CELERY_BROKER_CONNECTION_RETRY_ON_STARTUP = True
CELERY_TASK_IGNORE_RESULT = True
CELERY_TASK_DEFAULT_QUEUE = "quick"
CELERY_TASK_QUEUES: dict[str, dict[str, str]] = {
    "quick": {"exchange": "quick", "routing_key": "quick"},
    "heavy": {"exchange": "heavy", "routing_key": "heavy"},
}
CELERY_WORKER_ENABLE_REMOTE_CONTROL = False
CELERY_WORKER_HIJACK_ROOT_LOGGER = False
if REDIS_URL:
    CELERY_WORKER_PREFETCH_MULTIPLIER = 1  # or jobs wait at a busy worker while another is idle
CELERY_BEAT_SCHEDULER = "sitekit.jobs.beat:Sweeper"

# Accounts

AUTH_USER_MODEL = "labs.User"
LOGIN_URL = "login"
LOGIN_REDIRECT_URL = LOGOUT_REDIRECT_URL = "home"
PASSWORD_RESET_TIMEOUT = 24 * 3600
AUTH_PASSWORD_VALIDATORS: list[dict[str, Any]] = [
    {
        "NAME": "django.contrib.auth.password_validation.MinimumLengthValidator",
        "OPTIONS": {"min_length": 10},
    },
    {"NAME": "django.contrib.auth.password_validation.CommonPasswordValidator"},
]

# Mail

_mail_url = env.str("EMAIL_URL", default="")
SENDS_MAIL = bool(_mail_url)
MAIL_TIMEOUT_SECONDS = 20
MAILERS = {"default": mailer_from(_mail_url, MAIL_TIMEOUT_SECONDS)}
DEFAULT_FROM_EMAIL = env.str("SUNCONIC_MAIL_FROM", default="sunconic@localhost")

# Pages

TEMPLATES = [
    {
        "BACKEND": "django.template.backends.django.DjangoTemplates",
        "APP_DIRS": True,
        "OPTIONS": {
            "builtins": ["django.templatetags.static", "sitekit.pagekit.templatetags.pagekit"],
            "context_processors": [
                "django.template.context_processors.request",
                "django.contrib.auth.context_processors.auth",
                "django.contrib.messages.context_processors.messages",
            ],
        },
    }
]
FORM_RENDERER = "sitekit.pagekit.forms.Renderer"
STATIC_URL = "/static/"
WHITENOISE_USE_FINDERS = True  # straight from the packages, with no collectstatic step
SECURE_CSP = {
    "default-src": [CSP.SELF],
    "img-src": [CSP.SELF, "data:"],
    "base-uri": [CSP.NONE],
    "object-src": [CSP.NONE],
    "form-action": [CSP.SELF],
    "frame-ancestors": [CSP.NONE],
}

# API

REST_FRAMEWORK = {
    "DEFAULT_AUTHENTICATION_CLASSES": [
        "labs.tokens.TokenAuthentication",
        "rest_framework.authentication.SessionAuthentication",
    ],
    "DEFAULT_PERMISSION_CLASSES": ["rest_framework.permissions.IsAuthenticated"],
    "DEFAULT_THROTTLE_CLASSES": ["portal.operations.limits.throttle.RequestThrottle"],
    "DEFAULT_PARSER_CLASSES": [
        "sitekit.pagekit.parsers.JsonParser",
        "rest_framework.parsers.FormParser",
        "rest_framework.parsers.MultiPartParser",
    ],
    "DEFAULT_RENDERER_CLASSES": ["rest_framework.renderers.JSONRenderer"],
    "DEFAULT_CONTENT_NEGOTIATION_CLASS": "sitekit.pagekit.negotiation.Negotiation",
    "DEFAULT_PAGINATION_CLASS": "sitekit.pagekit.api.Pages",
    "DEFAULT_SCHEMA_CLASS": "drf_spectacular.openapi.AutoSchema",
    "DEFAULT_METADATA_CLASS": None,
    "EXCEPTION_HANDLER": "sitekit.pagekit.api.handle_exception",
}
SPECTACULAR_SETTINGS = {
    "TITLE": "Sunconic",
    "DESCRIPTION": "Reflectances and their uncertainties are fractions. "
    "Send `Authorization: Token KEY`. What you may not see is 404.",
    "VERSION": __version__,
    "COMPONENT_SPLIT_REQUEST": True,
    "ENUM_NAME_OVERRIDES": {
        "BandEnum": "labs.models.Band",
        "MaterialKindEnum": "labs.models.MaterialKind",
        "MirrorKindEnum": "spectra.models.reference_mirrors.MirrorKind",
        "CampaignState": "labs.models.State",
        "RowState": "spectra.batches.review.RowState",
    },
    "POSTPROCESSING_HOOKS": [
        "drf_spectacular.hooks.postprocess_schema_enums",
        "portal.openapi.add_refusals",
    ],
}

# Logs

LOG_FORMAT = env.str("SUNCONIC_LOG_FORMAT", default="json" if PRODUCTION else "text")
LOG_LEVEL = env.str("SUNCONIC_LOG_LEVEL", default="info" if PRODUCTION else "warning").upper()
LOGGING: dict[str, Any] = {
    "version": 1,
    "disable_existing_loggers": False,
    "formatters": {
        "site": {"()": "portal.operations.logs.Formatter", "as_json": LOG_FORMAT == "json"}
    },
    "handlers": {"stderr": {"class": "logging.StreamHandler", "formatter": "site"}},
    "root": {"handlers": ["stderr"], "level": "WARNING"},
    "loggers": {
        "django": {"level": "WARNING"},
        "django.request": {"level": "ERROR"},
        **{  # plain refusals, with whose tracebacks anyone could fill the log
            f"django.security.{name}": {"level": "CRITICAL"}
            for name in ("RequestDataTooBig", "TooManyFieldsSent", "TooManyFilesSent")
        },
        "sitekit.jobs": {"level": LOG_LEVEL},
        "multiprocessing": {"handlers": ["stderr"], "propagate": False},  # or Celery adds its own
        "portal.operations": {"level": LOG_LEVEL},
        "waitress.queue": {"level": "ERROR"},
    },
}
