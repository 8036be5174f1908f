"""Two simulated campaigns, sent through the same code as real ones."""

from portal.demo.loading import load_demo

__all__ = ["load_demo"]
