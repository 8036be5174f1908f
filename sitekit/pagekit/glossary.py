"""The glossary of the site's terms. `{% term "En" %}` shows an entry where the term appears."""

from dataclasses import dataclass

from django.utils.text import slugify


@dataclass(frozen=True)
class Term:
    name: str
    meaning: str
    also: tuple[str, ...] = ()
    """Other spellings under which pages show it."""

    @property
    def anchor(self) -> str:
        return slugify(self.name)


SECTIONS = {
    "What is measured": (
        Term(
            "Hemispherical",
            "All the light that a mirror reflects, in whatever direction, as an integrating "
            "sphere collects it.",
        ),
        Term(
            "Sun-conic",
            "The share of a beam as wide as the sun (±4.7 mrad) that a mirror reflects to within "
            "the acceptance angle. This is the light that can reach a receiver.",
        ),
        Term("Specular", "Like sun-conic reflectance, but of a parallel beam."),
        Term(
            "Highly specular",
            "The SolarPACES Guideline (A.4) calls a mirror so on two conditions. The first is that "
            "one instrument's readings at about 7.5 and 25 mrad agree to 0.3 %-p, at each of three "
            "spots or more. The second, that no light is scattered beyond 50 mrad, is not tested "
            "here.",
        ),
        Term(
            "Incidence angle θ",
            "The angle between the arriving beam and the mirror's normal: 0° is head-on.",
            ("incidence angle", "incidence"),
        ),
        Term(
            "Acceptance angle φ",
            "Half the opening of the cone about the mirrored direction in which light is counted, "
            "in milliradians (1° is 17.5 mrad). In a plant it is half the angle under which a "
            "mirror sees the receiver.",
            ("acceptance angle", "acceptance half-angle", "acceptance", "mrad"),
        ),
        Term(
            "Solar-weighted",
            "A spectrum's mean, with each wavelength weighted by its share of sunlight.",
        ),
        Term(
            "Roughness σ",
            "The equivalent roughness, in nm, that would scatter as much light out of the "
            "acceptance angle as the mirror does. It is fitted, and not a height on the surface.",
            ("σ", "sigma"),
        ),
        Term(
            "Total integrated scatter (TIS)",
            "Models of how far near-specular reflectance lies below hemispherical. In TIS_E that "
            "loss shrinks with the incidence angle. TIS_F scales the angle by a factor ε. The "
            "coupled model puts the scatter behind the mirror's cover.",
            ("TIS", "TIS_E", "TIS_F"),
        ),
    ),
    "How labs are compared": (
        Term(
            "Round robin",
            "A test in which several labs measure the same samples, each on its own instrument.",
        ),
        Term(
            "Entry",
            "A lab with one instrument or method. Of a lab's entries, one counts toward the "
            "assigned value, and the others are scored beside it.",
        ),
        Term(
            "Reported",
            "Given by the lab as a number, without a spectrum. It counts like any other value, but "
            "takes no part in the consensus spectrum or in findings about spectra.",
        ),
        Term(
            "Completed",
            "From a spectrum that starts a little late, and lacks at most 2 % of the solar weight. "
            "The missing part takes the median shape of the other labs' spectra, and the "
            "uncertainty allows for that.",
        ),
        Term(
            "Modelled",
            "Not measured in full, but computed from the lab's hemispherical spectrum and a "
            "scatter model that is fitted to what it did measure. It is also extrapolated where "
            "its angles lie beyond the measured ones, or its few wavelengths leave it wide open.",
        ),
        Term(
            "Assigned value",
            "The value that the labs agree on for one sample and condition, by the campaign's "
            "rule of consensus. A lab's deviation is its own value less this one.",
        ),
        Term(
            "Robust consensus",
            "An assigned value that allows for labs that scatter more than they state, and for a "
            "gross error. It drops no lab, but one that lies far from the rest weighs little.",
        ),
        Term(
            "Outranked",
            "An extrapolated or poorly fitted value is scored, but stays out of the robust "
            "consensus wherever two labs have better. A coordinator can admit it, with a reason.",
        ),
        Term(
            "Percentage points (%-p)",
            "The unit of a difference between two percentages: 94.0 % is 0.5 %-p above 93.5 %.",
            ("%-p",),
        ),
        Term(
            "Uncertainty at k = 2",
            "Twice the standard uncertainty. The true value lies within it about 19 times in 20.",
            ("k = 2", "uncertainty"),
        ),
        Term(
            "En score",
            "Does a lab's stated uncertainty hold? En is its difference from the other labs' "
            "value, or from a reference value, over that difference's uncertainty at k = 2. Beyond "
            "±1 is a warning, and beyond ±1.5 calls for action.",
            ("En",),
        ),
        Term(
            "z score",
            "Is a lab close enough? z is its distance from the assigned value, over the spread "
            "that the campaign allows. Unless the consensus is the robust one, the labs' median "
            "takes the place of their assigned value. Beyond ±2 is a warning, and beyond ±3 calls "
            "for action.",
            ("z",),
        ),
        Term(
            "z′ (z prime) score",
            "z with the assigned value's own uncertainty allowed for. It gives no signal.",
            ("z′",),
        ),
        Term(
            "ζ (zeta) score",
            "A lab's deviation over the combined standard uncertainty of the lab and of the "
            "assigned value. It gives no signal.",
            ("ζ",),
        ),
        Term(
            "τ (tau)",
            "The standard deviation between labs that their stated uncertainties do not explain. "
            "The robust consensus never takes it to be 0, since a few labs can agree by chance.",
            ("τ", "tau"),
        ),
        Term(
            "Paule-Mandel mean",
            "A mean in which a lab weighs less the larger its uncertainty is, after the "
            "unexplained spread between labs, τ, is added to every uncertainty.",
            ("Paule-Mandel",),
        ),
        Term(
            "Mandel's h and k",
            "h is how far a lab lies from the labs' mean, in their standard deviations. k is the "
            "scatter of its replicates over that of all labs' replicates.",
            ("Mandel's h", "Mandel's k"),
        ),
        Term(
            "Youden plot",
            "Each lab's deviation on one sample against that on another. A bias moves a lab "
            "along the diagonal, and chance moves it in any direction.",
        ),
    ),
    "In a plant": (
        Term(
            "Effective reflectance",
            "The power that reaches the receiver in a year, over what a lossless, scatter-free "
            "mirror with the same optical errors would send there. It is the number for a plant "
            "model, which counts the spillage from those errors itself.",
        ),
        Term(
            "Field reflectance",
            "The angle-weighted mean of the papers: a clean mirror's sun-conic reflectance, "
            "averaged over a year and over a field's mirror area, at the angles under which each "
            "mirror works. It takes the receiver as a round cone with a sharp edge.",
            ("angle-weighted mean",),
        ),
        Term(
            "Slope error",
            "The standard deviation of a mirror's normal from its ideal direction, per axis. The "
            "reflected ray deviates twice as far.",
        ),
        Term(
            "Cleanliness",
            "A soiled mirror's reflectance over the clean one's. Dust takes more of an oblique "
            "beam, so a reading of 0.95 at 15° is about 0.94 in a field.",
        ),
        Term(
            "Open downward",
            "Much of the field's weight lies at acceptance angles narrower than any that was "
            "measured. Reflectance can only be lower there, and nothing says by how much, so the "
            "interval has an upper end only.",
        ),
        Term(
            "Near-normal",
            "The reflectance at the smallest measured incidence angle, as a data sheet gives it.",
        ),
        Term(
            "Direct normal irradiance (DNI)",
            "The power of the sun's direct beam on a square metre that faces it.",
            ("DNI",),
        ),
        Term(
            "Absorbed share τα",
            "Transmittance times absorptance: the share of sunlight that passes a collector's "
            "cover and stays in its absorber.",
            ("τα",),
        ),
        Term(
            "Modifier coefficient b0",
            "How fast a flat collector's τα falls with the incidence angle θ: by the factor "
            "1 − b0 (1/cos θ − 1). At 60° it has lost the share b0.",
            ("b0",),
        ),
    ),
}

TERMS = {
    spelling.casefold(): term
    for terms in SECTIONS.values()
    for term in terms
    for spelling in (term.name, *term.also)
}
