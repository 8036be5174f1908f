"""Where mirrors work: sites, weather, collectors, and the angle distributions of their fields."""
