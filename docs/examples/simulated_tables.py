from pathlib import Path

import pandas as pd
from numpy.typing import ArrayLike


def write(name: str, columns: dict[str, ArrayLike]) -> None:
    text = pd.DataFrame(columns).round(4).to_csv(index=False, lineterminator="\n")
    Path(name).write_text(f"# Simulated, not measured\n{text}", encoding="utf-8")
