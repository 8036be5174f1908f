"""The matplotlib palette and style shared by the figures of commands and reports."""

from typing import Any

# Okabe and Ito's colour-blind-safe set without its yellow, then five of Paul Tol's.
PALETTE = (
    "#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9",
    "#7f7f7f", "#882255", "#999933", "#6a5acd", "#44aa99", "#aa4499",
)  # fmt: skip

STYLE: Any = {
    "axes.prop_cycle": f"cycler(color={list(PALETTE)})",
    "axes.grid": True,
    "axes.axisbelow": True,
    "axes.formatter.useoffset": False,
    "axes.spines.right": False,
    "axes.spines.top": False,
    "grid.color": "#e4e7eb",
    "legend.frameon": False,
    "lines.linewidth": 1.3,
    "text.parse_math": False,  # a user's "$" stays a dollar sign
}
