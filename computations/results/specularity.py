"""The outcome of the Guideline's test for a highly specular mirror, in sentences."""

from collections.abc import Sequence

from sunconic.reduction.specularity import FEWEST_SPOTS, Specularity

_FIRST_CONDITION = "The first condition, that a narrow and a wide cone agree to 0.3 %-p,"


def describe_test(test: Specularity) -> str:
    """Return one instrument's outcome. It tells the lab's angles, and so is a private record."""
    verdicts = {True: "Met.", False: "Not met.", None: f"It needs {FEWEST_SPOTS} spots."}
    spots = "one spot" if test.spots == 1 else f"{test.spots} spots"
    return (
        f"{verdicts[test.is_met]} At {test.wavelength_nm:g} nm and {test.incidence_deg:g}°, the "
        f"readings at {test.narrow_mrad:g} and {test.wide_mrad:g} mrad differ by up to "
        f"{100 * abs(test.largest_difference):.2f} %-p, at {spots}."
    )


def summarise_tests(tests: Sequence[Specularity]) -> str:
    """Return how many instruments met the first condition, or "" if none could test it."""
    outcomes = {True: "met on", False: "not met on", None: "tested at too few spots on"}
    counts = {text: sum(test.is_met is key for test in tests) for key, text in outcomes.items()}
    parts = [f"{text} {n} instrument{'s' * (n > 1)}" for text, n in counts.items() if n]
    return f"{_FIRST_CONDITION} is {', and '.join(parts)}." if parts else ""
