"""Two simulated campaigns, sent through the same code as real ones."""

from portal.demo.loader import load_demo

__all__ = ["load_demo"]
