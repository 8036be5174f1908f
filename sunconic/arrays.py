"""The array type that the library returns."""

import numpy as np
from numpy.typing import NDArray

FloatArray = NDArray[np.float64]
