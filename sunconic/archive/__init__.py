"""The archive of a publication, and the recomputation of its numbers."""

from sunconic.archive.reproduction import Reproduction, reproduce

__all__ = ["Reproduction", "reproduce"]
