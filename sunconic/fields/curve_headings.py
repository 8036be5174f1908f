"""What the headings of a curve against angle mean, in the words that people use."""

import re
import unicodedata


def _any_of(pattern: str) -> re.Pattern[str]:
    return re.compile(pattern.replace(" ", "|"))


_WORD = re.compile(r"[^\W\d_]+|\d+|±")
_FILLER = _any_of(r"of the in de d value percent pct fraction 0 1 100 deg degrees? grad m?rad o")
_INCIDENCE = _any_of(
    r"angles? inc incid\w+ aoi theta θi? (einfalls)?winkel [aá]ngulo ángulos? 入射角度?"
)
_ACCEPTANCE = _any_of(r"acceptance phi φ akzeptanzwinkel")
_HALF_ANGLE = _any_of(r"half angle aperture")
_UNCERTAINTY = _any_of(r"uncertainty unc (mess)?unsicherheit incertidumbre")
_OF_UNCERTAINTY = _any_of(r"standard combined expanded measurement absolute k \d")
_REFLECTANCE = _any_of(r"r[eé]fle[ckx]\w* refl rho ρ[sp]? r[sp]? 反射率")
_HEMISPHERICAL = _any_of(r"hem hemi\w*")
_OTHER_QUANTITY = _any_of(
    r"trans\w* absor\w* emi[st]\w* loss diff\w* std sd stdev dev\w* err\w* ratio rel relative "
    r"norm(ali[sz]ed)? log scatter\w* change delta δ σ sigma min max angle u unc\w* ± squared?"
)
# These leave a reflectance what the reader takes it for.
_USUAL = _any_of(
    r"solar weighted sw sun conic specular spec near direct mean average avg mirror measured "
    r"unpol(ari[sz]ed)? factor"
)
_POLARISATIONS = {"s": r"[rρ]?s|te", "p": r"[rρ]?p|tm"}


def words_of(heading: str) -> list[str]:
    """Return a heading's words in lower case, without units and words such as "of"."""
    apart = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", unicodedata.normalize("NFKC", heading[:200]))
    return [word for word in _WORD.findall(apart.casefold()) if not _FILLER.fullmatch(word)]


def curve_meaning(heading: str) -> str | None:
    """Return the quantity that a heading names, or None.

    It is incidence, acceptance, uncertainty, reflectance or hemispherical.
    """
    words = words_of(heading)

    def has(pattern: re.Pattern[str]) -> bool:
        return any(map(pattern.fullmatch, words))

    def has_only(*patterns: re.Pattern[str]) -> bool:
        known = (any(pattern.fullmatch(word) for pattern in patterns) for word in words)
        return has(patterns[0]) and all(known)

    if has_only(_ACCEPTANCE, _HALF_ANGLE):
        return "acceptance"
    if has_only(_INCIDENCE, re.compile("i")):
        return "incidence"
    if has_only(_UNCERTAINTY, _OF_UNCERTAINTY, _REFLECTANCE):
        return "uncertainty"
    if names_another(heading) or not has(_REFLECTANCE) or words == ["r", "2"]:
        return None
    return "hemispherical" if has(_HEMISPHERICAL) else "reflectance"


def names_another(heading: str) -> bool:
    """Whether a heading has a word for something other than a reflectance, such as "diffuse"."""
    return any(map(_OTHER_QUANTITY.fullmatch, words_of(heading)))


def polarisation_of(text: str) -> str | None:
    """Return "s" or "p" if a heading or a cell names that polarisation."""
    words = words_of(text)
    named = [
        name
        for name, pattern in _POLARISATIONS.items()
        if any(re.fullmatch(pattern, word) for word in words)
    ]
    return named[0] if len(named) == 1 else None


def further_words(heading: str) -> list[str]:
    """Return the words of a reflectance's heading that may make it a special one."""
    usual = (_REFLECTANCE, _USUAL, _HEMISPHERICAL)
    return [word for word in words_of(heading) if not any(p.fullmatch(word) for p in usual)]
