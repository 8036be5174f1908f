"""Published results, and their reflectance in a field, for plant developers."""
