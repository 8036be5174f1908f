"""What is published: the catalogue of materials, and each publication's files."""
