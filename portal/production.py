"""The check of the settings that a site in production must be given, as no default is safe."""

import environ

SHORTEST_KEY = 50


def require_production_settings(env: environ.Env) -> None:
    """Exit with one plain message if a setting is unsafe, in gunicorn, Celery or a command."""
    key = env.str("SUNCONIC_SECRET_KEY", default="")
    hosts = env.str("SUNCONIC_HOSTS", default="")
    url = env.str("SUNCONIC_URL", default="")
    faults = {
        f"Set SUNCONIC_SECRET_KEY to {SHORTEST_KEY} or more random characters, "
        "for instance from `openssl rand -hex 32`.": len(key) < SHORTEST_KEY or len(set(key)) < 5,
        "Set SUNCONIC_HOSTS to the site's host names, without `*`.": (
            not hosts.strip(", ") or "*" in hosts
        ),
        "SUNCONIC_URL must start with https://.": url and not url.startswith("https://"),
        "Turn SUNCONIC_DEBUG off.": env.bool("SUNCONIC_DEBUG", default=False),
    }
    if found := [remedy for remedy, is_wrong in faults.items() if is_wrong]:
        raise SystemExit(f"sunconic: cannot start in production. {' '.join(found)}")
