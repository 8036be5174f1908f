"""Complex refractive indices of simulated materials, drawn anew for each mirror.

They resemble the real materials, and differ from one draw to the next as deposited films do.
"""

import numpy as np

# Steps of 5 nm follow the ultraviolet edge. tmm is too slow for such steps throughout.
GRID_NM = np.r_[300:420:5, 420:1000:20, 1000:2501:30].astype(float)
_ENERGY_EV = 1239.842 / GRID_NM

# Johnson and Christy, Phys. Rev. B 6, 4370 (1972): photon energy in eV, n and k of silver.
_SILVER = np.array(
    [
        (2.01, 0.06, 4.152),
        (2.50, 0.05, 3.093),
        (3.00, 0.05, 2.275),
        (3.25, 0.05, 1.864),
        (3.50, 0.10, 1.419),
        (3.62, 0.14, 1.142),
        (3.74, 0.17, 0.829),
        (3.87, 0.81, 0.392),
        (3.99, 1.13, 0.616),
        (4.12, 1.34, 0.964),
    ]
)
# Rakić et al., Appl. Opt. 37, 5271 (1998): strength, width and energy in eV of aluminium's bands.
_ALUMINIUM_BANDS = (
    (0.227, 0.333, 0.162),
    (0.050, 0.312, 1.544),
    (0.166, 1.351, 1.808),
    (0.030, 3.382, 3.473),
)


def log_uniform(rng, low, high):
    return float(np.exp(rng.uniform(np.log(low), np.log(high))))


def silver(rng):
    """Return the bound electrons of bulk silver, with free ones as damped as in a grainy film."""
    energy_ev, n, k = _SILVER.T
    bound = (n + 1j * k) ** 2 - _drude(energy_ev, 9.15, 0.02)
    free = _drude(_ENERGY_EV, rng.uniform(8.8, 9.3), rng.uniform(0.02, 0.11))
    return np.sqrt(np.interp(_ENERGY_EV, energy_ev, bound) + free)


def aluminium(rng):
    """Return Rakić's aluminium with another density, damping and strength of each band."""
    plasma_ev = 14.98 * rng.uniform(0.93, 1.03)
    permittivity = 1 + _drude(_ENERGY_EV, plasma_ev * 0.523**0.5, 0.047 * rng.uniform(0.8, 2.5))
    for strength, width_ev, energy_ev in _ALUMINIUM_BANDS:
        resonance = energy_ev**2 - _ENERGY_EV**2 - 1j * _ENERGY_EV * width_ev
        permittivity += rng.uniform(0.8, 1.2) * strength * plasma_ev**2 / resonance
    return np.sqrt(permittivity)


def glass(rng):
    """Return soda-lime glass, from very low in iron to faintly green."""
    per_mm = log_uniform(rng, 0.001, 0.012) * (_band(1050, 330) + 0.35 * _band(2000, 600))
    per_mm += 0.1 * np.exp((rng.uniform(305, 335) - GRID_NM) / 14)
    per_mm += rng.uniform(0.005, 0.02) * _band(2600, 250)
    return _dielectric(rng.uniform(1.49, 1.53), 0.0042, per_mm)


def polymer(rng):
    """Return an acrylic or polyester, with an ultraviolet absorber and the overtones of C-H."""
    per_mm = 60 / (1 + np.exp((GRID_NM - rng.uniform(330, 385)) / 6))
    overtones = 0.06 * _band(1180, 35) + 0.06 * _band(1400, 45) + 0.9 * _band(1690, 45)
    per_mm += rng.uniform(0.6, 1.5) * (overtones + 0.25 * _band(1920, 70) + 6 * _band(2330, 90))
    per_mm += log_uniform(rng, 0.005, 0.15) * (GRID_NM / 500) ** -3
    return _dielectric(rng.uniform(1.47, 1.60), rng.uniform(0.004, 0.009), per_mm)


def silica(rng):
    return _dielectric(rng.uniform(1.43, 1.48), 0.0035)


def titania(rng):
    per_mm = 2e4 / (1 + np.exp((GRID_NM - rng.uniform(315, 340)) / 9))
    return _dielectric(rng.uniform(2.05, 2.35), rng.uniform(0.04, 0.07), per_mm)


def sol_gel(rng):
    """Return a protective lacquer, which absorbs a little in the blue and in water's bands."""
    per_mm = log_uniform(rng, 0.1, 3) * ((GRID_NM / 400) ** -4 + _band(1920, 70) + _band(2300, 90))
    return _dielectric(rng.uniform(1.42, 1.52), 0.004, per_mm)


def front_coating(rng):
    """Return an anti-soiling or anti-reflection film, from porous silica to a mixed oxide."""
    return _dielectric(rng.uniform(1.25, 1.9), 0.005)


def _drude(energy_ev, plasma_ev, damping_ev):
    return -(plasma_ev**2) / (energy_ev * (energy_ev + 1j * damping_ev))


def _band(centre_nm, sd_nm):
    return np.exp(-0.5 * ((GRID_NM - centre_nm) / sd_nm) ** 2)


def _dielectric(index, cauchy_um2, absorption_per_mm=0.0):
    wavelength_um = GRID_NM / 1e3
    real = index + cauchy_um2 / wavelength_um**2 - 0.003 * wavelength_um**2
    return real + 1j * absorption_per_mm * GRID_NM * 1e-6 / (4 * np.pi)
