"""Sun and irradiance over a year, from clear sky or from a weather file."""
