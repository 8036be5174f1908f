import subprocess
import sys

import numpy as np
import pytest
from pvlib.spectrum import get_reference_spectra

from sunconic.errors import InputError
from sunconic.optics import Irradiance, Weighting, solar_weighted, solar_weighted_many
from tests.optics.mirrors import NM, silvered


@pytest.mark.parametrize("name", ["direct", "global", "extraterrestrial"])
def test_both_rules_agree_with_plain_sums_over_pvlibs_table(name):
    sun = get_reference_spectra()[name].loc[320:2500]
    mirror = np.interp(sun.index, NM, silvered())
    native = np.trapezoid(mirror * sun, sun.index) / np.trapezoid(sun, sun.index)
    fives = np.arange(320, 2501, 5)
    sums = np.average(np.interp(fives, NM, silvered()), weights=np.interp(fives, sun.index, sun))
    assert solar_weighted(NM, silvered(), Weighting(name)).value == pytest.approx(native, abs=1e-12)
    assert solar_weighted(NM, silvered(), Weighting(name, rule="5nm")).value == pytest.approx(sums)


def test_the_usual_range_leaves_out_what_the_paper_says():
    whole = Weighting(range_nm=(280, 4000))
    for start, end, left_out in [(320, 4000, 0.0009), (280, 2500, 0.0087)]:
        coverage = solar_weighted(np.linspace(start, end, 99), np.ones(99), whole).coverage
        assert 1 - coverage == pytest.approx(left_out, abs=5e-5)


def test_weighting_does_not_import_pvlib():
    code = (
        "import sys, sunconic.optics as o; o.Weighting().grid;"
        "sys.exit(any(name in sys.modules for name in ('pvlib', 'pandas', 'scipy')))"
    )
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0


def test_a_coarse_irradiance_does_not_step_over_the_reflectance():
    flat = Weighting(Irradiance([400, 1400], [2, 2]), (400, 1400))
    parabola = 1 - ((NM - 900) / 500) ** 2
    assert solar_weighted(NM, parabola, flat).value == pytest.approx(2 / 3, abs=1e-4)


def test_an_irradiance_shorter_than_the_range_is_refused():
    with pytest.raises(InputError, match="narrow the wavelength range"):
        solar_weighted(NM, silvered(), Weighting(Irradiance([400, 1400], [2, 2])))


@pytest.mark.parametrize(("start_nm", "partial"), [(320 + 1e-9, False), (322, False), (323, True)])
def test_a_late_start_is_partial_however_little_weight_it_loses(start_nm, partial):
    result = solar_weighted(np.linspace(start_nm, 2500, 200), np.full(200, 0.9))
    assert result.coverage > 0.999
    assert (result.partial, bool(result.warnings)) == (partial, partial)


def test_a_gap_is_bridged_up_to_100_nm_and_left_out_beyond():
    bridged, open_ = ((NM <= 600) | (end_nm <= NM) for end_nm in (700, 710))
    assert solar_weighted(NM[bridged], silvered()[bridged]).coverage == 1
    result = solar_weighted(NM[open_], np.full(open_.sum(), 0.9))
    assert result.value == pytest.approx(0.9)
    assert result.partial
    assert "600 to 710 nm" in result.warnings[0]


def test_order_and_repeats_do_not_change_the_value():
    result = solar_weighted([*NM[::-1], *NM], [*(silvered()[::-1] + 0.01), *(silvered() - 0.01)])
    assert result.value == pytest.approx(solar_weighted(NM, silvered()).value)
    assert "averaged" in result.warnings[0]


def test_values_above_one_are_kept_with_a_warning():
    result = solar_weighted(NM, np.full(NM.size, 1.1))
    assert result.value == pytest.approx(1.1)
    assert "relative" in result.warnings[0]


def test_many_spectra_in_one_call_give_what_each_gives():
    spectra = np.random.default_rng(1).uniform(0.5, 1, (4, NM.size))
    each = [solar_weighted(NM, row).value for row in spectra]
    assert solar_weighted_many(NM[::-1], spectra[:, ::-1]).values == pytest.approx(each)


@pytest.mark.parametrize(
    ("wavelength_nm", "value", "cause"),
    [
        ([450, 550, 650], [0.9] * 3, "scatter model"),
        (NM / 1000, silvered(), "wavelength unit"),
        (NM, silvered()[1:], "one value for each"),
        (NM, silvered() * np.nan, "finite"),
        ([], [], "one value for each"),
    ],
)
def test_what_cannot_be_weighted_is_refused(wavelength_nm, value, cause):
    with pytest.raises(InputError, match=cause):
        solar_weighted(wavelength_nm, value)


def test_a_wide_step_across_silvers_edge_is_warned_of_and_one_on_the_plateau_is_not():
    across, plateau = ((start_nm >= NM) | (start_nm + 100 <= NM) for start_nm in (320, 600))
    result = solar_weighted(NM[across], silvered()[across])
    assert solar_weighted(NM, silvered()).value - result.value > 0.005
    assert "steep from 320 to 420 nm" in result.warnings[0]
    assert solar_weighted(NM[plateau], silvered()[plateau]).warnings == ()
    assert solar_weighted(NM[::2], silvered()[::2]).warnings == ()


@pytest.mark.parametrize(("spike", "shown"), [(4.9, "490 %"), (-9.99, "-999 %")])
def test_a_spike_is_kept_and_warned_of_only_where_it_moves_the_result(spike, shown):
    sunny, dim = (solar_weighted(NM, np.where(nm == NM, spike, 0.9)) for nm in (500, 2500))
    assert abs(sunny.value - 0.9) > 0.05
    assert f"{shown} at 500 nm" in sunny.warnings[0]
    assert dim.warnings == ()


def test_a_dozen_diodes_are_a_few_wavelengths_though_some_lie_close():
    diodes_nm = np.array([365, 405, 435, 525, 650, 780, 940, 1050, 1300, 1550, 2000.0])
    with pytest.raises(InputError, match="scatter model"):
        solar_weighted(diodes_nm, silvered(diodes_nm))


@pytest.mark.parametrize("rule", ["native", "5nm"])
def test_a_spectrum_with_a_gap_is_weighted_over_its_two_parts(rule):
    kept = (NM <= 600) | (NM >= 900)
    sun = get_reference_spectra()["direct"].loc[320:2500]
    sun = sun if rule == "native" else sun.reindex(np.arange(320, 2501.0)).interpolate().iloc[::5]

    def power(part):
        return np.trapezoid(part, part.index) if rule == "native" else part.sum()

    short, long = power(sun.loc[:600]), power(sun.loc[900:])
    result = solar_weighted(NM[kept], np.where(NM[kept] < 700, 0.5, 0.9), Weighting(rule=rule))
    assert result.value == pytest.approx((0.5 * short + 0.9 * long) / (short + long))
    assert result.coverage == pytest.approx((short + long) / power(sun))


@pytest.mark.parametrize(("end_nm", "partial"), [(2200, False), (2100, True)])
def test_a_spectrum_is_partial_below_98_percent_of_the_sunlight(end_nm, partial):
    # G173 direct has 1.7 % of its power from 2200 to 2500 nm, and 2.6 % from 2100 nm.
    assert solar_weighted(NM[end_nm >= NM], silvered()[end_nm >= NM]).partial == partial


def test_many_spectra_have_their_repeated_wavelengths_averaged():
    twice = solar_weighted_many([*NM, *NM], [[0.8] * NM.size + [0.9] * NM.size])
    assert twice.values == pytest.approx([0.85])
