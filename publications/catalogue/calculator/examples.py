"""Example fields, as query strings for the calculator."""

from urllib.parse import urlencode

_FIELDS: dict[str, dict[str, str | float]] = {
    "EuroTrough near Almería": {
        "collector": "eurotrough",
        "latitude": 37.09,
        "longitude": -2.36,
    },
    "PS10-like tower near Seville": {
        "collector": "north",
        "aim_height": 100.5,
        "receiver_size": 12,
        "latitude": 37.44,
        "longitude": -6.25,
    },
    "Large surround field in Nevada": {
        "collector": "surround",
        "aim_height": 175,
        "receiver_size": 17.6,
        "field_radius": 1600,
        "latitude": 38.24,
        "longitude": -117.36,
        "altitude": 1500,
    },
}
EXAMPLES = {name: urlencode(field) for name, field in _FIELDS.items()}
