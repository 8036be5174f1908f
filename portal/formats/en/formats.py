"""The formats of dates and times on pages."""

DATE_FORMAT = "j F Y"
DATETIME_FORMAT = "j F Y, H:i T"
