import numpy as np
import pytest

from sunconic.tables.delimited import split_text

ODD_CELLS = ["", "-", ".", "-.5", "5.", "1-2", "--1", "1.2.3", "007.010", "1e3", "nan", " 1", "1_0"]
ODD_CELLS += ["0.1234567890123456789", "99999999999999999999", "1;2", "1\n2", "1,234"]


@pytest.mark.parametrize("odd", ODD_CELLS)
@pytest.mark.parametrize(
    ("separator", "decimal"), [(",", "."), (";", ","), ("\t", "."), (" ", ",")]
)
def test_the_shortcut_for_plain_numbers_changes_no_result(odd, separator, decimal):
    numbers = np.random.default_rng(0).normal(0, 50, (120, 2))
    rows = [[f"{number:.{n % 12}f}" for number in row] for n, row in enumerate(numbers)]
    rows[60][1] = odd
    text = "x y\n" + "\n".join(separator.join(c.replace(".", decimal) for c in row) for row in rows)
    quick, careful = split_text(text, "t", expect_numbers=True), split_text(text, "t")
    np.testing.assert_array_equal(quick.values, careful.values)
    np.testing.assert_array_equal(quick.kinds, careful.kinds)
    assert quick.body or odd not in ("-.5", "007.010", "1e3")
