"""What each column of a block holds. A column that is left out is named in a warning."""

import re
from collections.abc import Collection, Mapping, Sequence

import numpy as np

from sunconic.readers import labels, quantities
from sunconic.readers.layout.axes import is_row_count
from sunconic.readers.layout.keys import field_of
from sunconic.readers.layout.long import is_text
from sunconic.readers.layout.runs import Block
from sunconic.readers.layout.stacks import Stack
from sunconic.readers.series import Quantity
from sunconic.tables.cells import Kind
from sunconic.tables.sheet import quoted

UNCERTAINTY = re.compile(
    r"(?i)uncert|unsicher|incert|std|st\.?\s?dev|standard[\s_](dev|err|abw)|±|\+/-|conf\w*[\s_.]int"
    r"|^(u|u_\w+|u\s?95|s\.?d\.?|sem|sigma|σ|err|errors?|fehler|variance|tolerance|(?-i:dR))"
    r"\s*([(\[].*)?$|[\s_](sd|sem|err|error|unc|sigma)\s*([(\[].*)?$|^(σ|sigma|err|error|sd)_"
)
_COUNTER = re.compile(r"(?i)\W*(index|idx|no|nr|n°|row|point|pixel|channel|#|id|unnamed: 0)?\W*")
_ELLIPSOMETRY = ({"psi", "delta"}, {"ψ", "δ"})
_LETTER = re.compile(r"(?i)[akn]\W*")
_OPTICAL_LETTERS = {"n", "k", "r", "t", "a", "s", "p"}
_FEWEST_OF_A_SETTING = 5
_MOST_NAMED = 8


def value_columns(
    block: Block, stacks: Mapping[int, Stack], keys: Collection[int], warnings: list[str]
) -> dict[int, Quantity]:
    """Return the columns that hold spectra, each with the quantity that its headings name."""
    numeric = [c for c in stacks if c not in keys and _holds_values(block, c, warnings)]
    found = _quantities(block, {column: stacks[column] for column in numeric})

    def leave_out(columns: Sequence[int], reason: str) -> None:
        if columns and len(columns) < len(found):
            warnings.append(_left_out([stacks[c].label or c for c in columns], reason))
            for column in columns:
                del found[column]

    for column in numeric:
        is_counter = column in block.left and _COUNTER.fullmatch(stacks[column].label)
        if is_counter and len(found) > 1 and _counts_up(block, column):
            del found[column]
    doubted = [c for c in found if _is_uncertainty(block, c, stacks[c], next(iter(found)))]
    if doubted and len(doubted) == len(found):
        warnings.append(
            f"Column {quoted(stacks[doubted.pop(0)].label)} was read since there is no other, but "
            "it seems to hold uncertainties."
        )
    leave_out(doubted, "as an uncertainty")
    leave_out([c for c in found if _is_setting(block, c, stacks[c])], "as a constant setting")
    if any(column in found for column in block.right):
        unnamed = [c for c in block.left if found.get(c) == "unknown"]
        leave_out(unnamed, "for standing before the wavelengths without naming a quantity")
    leave_out([c for c in found if found[c] == "other"], "as a quantity other than reflectance")
    return found


def _holds_values(block: Block, column: int, warnings: list[str]) -> bool:
    """Whether a column has numbers that are neither a count of rows nor the axis once more."""
    label, values = block.headings.label(column), block.sheet.values[block.rows, column]
    if np.isnan(values).all() or is_text(block, column):
        kinds = block.sheet.kinds[block.rows, column]
        if (kinds == Kind.MISSING).all() and quantities.quantity(label) != "unknown":
            warnings.append(_left_out([label], "since it has no values"))
        elif not np.isnan(values).all() and not field_of(label):
            warnings.append(_left_out([label or column], "since it holds mostly text"))
        return False
    in_electronvolts = labels.names_axis(label) and labels.axis_unit(label) == "eV"
    return not (in_electronvolts or (len(values) > 2 and is_row_count(values)))


def _counts_up(block: Block, column: int) -> bool:
    values = block.sheet.values[block.rows, column]
    return bool((values == np.round(values)).all())


def _quantities(block: Block, stacks: Mapping[int, Stack]) -> dict[int, Quantity]:
    """Return each column's quantity, from its lowest heading that names one, or from its unit."""
    first_words = {c: re.split(r"[\s(\[]", stack.label)[0].lower() for c, stack in stacks.items()}
    letters = {word for word in first_words.values() if len(word) == 1 and word.isalpha()}
    is_ellipsometry = any(pair <= set(first_words.values()) for pair in _ELLIPSOMETRY)
    found: dict[int, Quantity] = {}
    for column, stack in stacks.items():
        named = map(quantities.quantity, [stack.label, *stack.texts])
        if first_words[column] in letters and not letters <= _OPTICAL_LETTERS:  # samples a, b, c
            named = map(quantities.quantity, [t for t in stack.texts if not _LETTER.fullmatch(t)])
        found[column] = next((each for each in named if each != "unknown"), "unknown")
        if stack.label == "A" and {"r", "t"} <= letters <= _OPTICAL_LETTERS:
            found[column] = "absorptance"
        elif found[column] == "unknown" and is_ellipsometry:
            found[column] = "other"
    return found


def _is_uncertainty(block: Block, column: int, stack: Stack, first_column: int) -> bool:
    """Whether a column holds uncertainties. In the first, "std" likely means a standard mirror."""
    texts = [stack.label, *stack.texts[:1]]
    if column == first_column:
        texts = [re.sub(r"(?i)std(?!\W?dev)", "", text) for text in texts]
    after_sign = block.sheet.cell(block.rows[0], column - 1) in ("±", "+/-", "+-")
    return after_sign or any(map(UNCERTAINTY.search, texts))


def _is_setting(block: Block, column: int, stack: Stack) -> bool:
    """Whether a column without a heading holds one number throughout, such as an angle."""
    values = block.sheet.values[block.rows, column]
    return not stack.texts and len(values) >= _FEWEST_OF_A_SETTING and (values == values[0]).all()


def _left_out(columns: Sequence[str | int], reason: str) -> str:
    """Return the warning for columns, each given by its heading or else by its index."""
    names = [quoted(each) if isinstance(each, str) else str(each + 1) for each in columns]
    if len(names) == 1:
        return f"Column {names[0]} was left out {reason}."
    if len(names) > _MOST_NAMED:
        names[_MOST_NAMED:] = [f"{len(names) - _MOST_NAMED} more"]
    return f"Columns {', '.join(names[:-1])} and {names[-1]} were left out, each {reason}."
