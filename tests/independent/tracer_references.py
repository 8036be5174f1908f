"""What another ray tracer gave for the simulated mirrors of the reference data's `traced/`."""

TRACED = {
    "trough": {"glass": 0.94135, "polymer": 0.90616, "aluminium": 0.81673},
    "PS10": {"glass": 0.94103, "polymer": 0.89774, "aluminium": 0.80062},
    "CrescentDunes": {"glass": 0.93996, "polymer": 0.87038, "aluminium": 0.76045},
}
OPTIONS = {
    "trough": "--collector trough --focal-length 1.71 --aperture 5.77 --absorber-radius 0.035 "
    "--slope-error 2.5 --latitude 37.09 --longitude -2.36",
    "PS10": "--layout layouts/PS10.csv --aim-height 100.5 --receiver-size 12 --receiver-length 12 "
    "--receiver-shape flat --receiver-tilt 12.5 --heliostat-width 12.84 --heliostat-height 9.45 "
    "--slope-error 1.5 --latitude 37.44 --longitude -6.25",
    "CrescentDunes": "--layout layouts/CrescentDunes.csv --aim-height 180 --receiver-size 16 "
    "--receiver-length 19 --receiver-shape cylinder --heliostat-width 11.28 "
    "--heliostat-height 10.36 --slope-error 1.5 --weather weather/blythe_nsrdb_tmy.csv",
}
LOBES_MRAD = {"glass": (0, 16), "polymer": (2, 16), "aluminium": (1, 8, 32)}
"""The widths that a least-squares fit finds in those mirrors' tables."""
