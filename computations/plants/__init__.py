"""Solar plants: sites, weather, collectors, and the angle distributions of their fields."""
