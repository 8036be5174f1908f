"""Load tests of real servers on loopback."""
