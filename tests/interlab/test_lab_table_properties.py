"""Simulated tables with any headings: each column and row is understood, or named in a warning."""

import random
from itertools import product

import pytest

from sunconic.interlab import read_lab_table

LABS = ["A", "B", "DLR", "ENEA", "Lab 7", "L04", "Fraunhofer ISE", "NREL"]
SAMPLES = ["glass", "film", "aluminium"]
HEADINGS = {
    "lab": ["lab", "Laboratory", "Participant", "Labor", "lab_id"],
    "sample": ["sample", "Material", "Probe", "mirror type"],
    "value": ["value", "Result", "Reflectance [%]", "MeasuredValues", "Messwert"],
    "u": ["uncertainty", "u", "Std. uncertainty", "StdUnc", "Unsicherheit", "Incertezza"],
}
STATISTICS = ["Average", "Std dev", "Median", "Mittelwert", "Min", "Consensus", "Reference value"]
UNKNOWN = ["method", "exposure", "Zustand", "coating", "side", "comment", "cycle", "operator"]
ENTRIES = [("new", "aged"), ("0", "1000"), ("front", "back")]


def simulated_round(rng):
    labs, samples = rng.sample(LABS, rng.randint(3, 6)), rng.sample(SAMPLES, rng.randint(2, 3))
    return labs, samples, {key: round(rng.uniform(80, 96), 2) for key in product(samples, labs)}


def as_file(rng, rows):
    separator = rng.choice(",;\t")
    text = "\n".join(separator.join(map(str, row)) for row in rows)
    return (rng.choice(["", "Simulated round\n\n"]) + text).encode()


def insert_anywhere(rng, rows, row):
    rows.insert(rng.randint(1, len(rows)), row)


@pytest.mark.parametrize("seed", range(150))
def test_extra_columns_and_summary_rows_are_named_and_change_nothing(seed):
    rng = random.Random(seed)
    labs, samples, truth = simulated_round(rng)
    word = {role: rng.choice(words) for role, words in HEADINGS.items()}
    layout = rng.choice(["long", "labs", "samples"])
    if layout == "long":
        rows = [[word[role] for role in ("lab", "sample", "value", "u")]]
        rows += [[lab, sample, value, 0.3] for (sample, lab), value in truth.items()]
    elif layout == "labs":
        rows = [[word["sample"], *labs, word["u"]]]
        rows += [[sample, *(truth[sample, lab] for lab in labs), 0.3] for sample in samples]
    else:
        rows = [[word["lab"], *samples, word["u"]]]
        rows += [[lab, *(truth[sample, lab] for sample in samples), 0.3] for lab in labs]
    statistics = rng.sample([*STATISTICS, "n"], rng.randint(0, 3))
    width = len(rows[0]) - 2
    for label in statistics:
        number = 3 if label == "n" else 88.8
        insert_anywhere(
            rng, rows, [label, *(["", number] if layout == "long" else [number] * width), ""]
        )
    extras = rng.sample(UNKNOWN + STATISTICS, rng.randint(0, 3))
    for heading in extras:
        rows[0].append(heading)
        for row in rows[1:]:
            row.append(88.8 if heading in STATISTICS else rng.choice(["new", "see report"]))

    table = read_lab_table(as_file(rng, rows))

    found = {(cell.sample, each.lab): each for cell in table.cells for each in cell.values}
    assert {key: each.value for key, each in found.items()} == truth
    assert {each.standard_uncertainty for each in found.values()} == {0.3}
    said = "\n".join(table.warnings)
    assert all(f'The column "{heading}"' in said for heading in extras)
    assert all(f', "{label} ' in said for label in statistics)
    assert len(table.warnings) == len(extras) + len(statistics)


@pytest.mark.parametrize("seed", range(150))
def test_rows_that_a_column_tells_apart_are_never_averaged_silently(seed):
    rng = random.Random(seed)
    heading, entries = rng.choice([*UNKNOWN, "measurement", "condition"]), rng.choice(ENTRIES)
    labs = rng.sample(LABS, rng.randint(2, 6))
    first, *others = product(labs, entries)
    kept = [first, others[0], *(key for key in others[1:] if rng.random() < 0.7)]
    body = [[lab, entry, 94.1 - 10 * entries.index(entry)] for lab, entry in kept]
    rng.shuffle(body)
    order = rng.sample(range(3), 3)
    rows = [[row[column] for column in order] for row in [["lab", heading, "value"], *body]]

    table = read_lab_table(as_file(rng, rows))

    is_mixed = any(len({x for v in cell.values for x in v.replicates}) > 1 for cell in table.cells)
    says_so = any(f'differ in the column "{heading}"' in warning for warning in table.warnings)
    assert is_mixed == says_so
    if len(kept) == 2 * len(labs) and heading != "operator":
        assert [cell.labels.keys() for cell in table.cells] == [{heading}] * 2
