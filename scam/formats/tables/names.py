"""The usual names of each column. A name with a word that is not listed here is never taken for it."""

import re
import unicodedata
from collections.abc import Iterable
from enum import IntEnum
from functools import lru_cache
from typing import NamedTuple

from scam.wording import normalised


class Fit(IntEnum):
    """How surely a name means a column."""

    NONE = 0
    SYMBOL = 1
    WORD = 2
    USUAL = 3
    EXPLICIT = 4
    EXACT = 5


class _Names(NamedTuple):
    """A name needs one of the `nouns` or `symbols`. It may add `plain` words, or surer `explicit` ones."""

    usual: str = ""
    nouns: str = ""
    symbols: str = ""
    explicit: str = ""
    plain: str = ""


_SIDEWAYS = "lateral lat laterale horizontal horizontale horiz hor orizzontale inplane"
_FORCE = "force load kraft last forza carico fuerza carga forca charge 荷载 荷重"
_NAMES = {
    "displacement": _Names(
        "disp top_displacement roof_displacement lateral_displacement deflection",
        "displacement disp displ dis deflection defl verschiebung weg deplacement spostamento desplazamiento "
        "deslocamento 位移 変位",
        "d u delta dx ux u1 dh dtop utop",
        f"{_SIDEWAYS} top roof tip control monitored",
        "actuator lvdt node x h",
    ),
    "drift": _Names("drift_ratio", "drift", plain="ratio roof top lateral overall"),
    "rotation": _Names("theta", "rotation rot", plain="top tip control"),
    "base_shear": _Names(
        "shear force load lateral_load lateral_force",
        f"{_FORCE} shear baseshear horizontalkraft querkraft taglio cortante",
        "f v vb fb h fh fx vx p q vbase",
        f"{_SIDEWAYS} base basal",
        "actuator applied shear cell x b",
    ),
    "depth": _Names("neutral_axis_depth neutral_axis c"),
    "strain": _Names(
        "axial_strain",
        "strain dehnung deformazione deformacion",
        "epsilon eps e",
        plain="axial engineering eng longitudinal concrete steel masonry",
    ),
    "force": _Names("axial_force", f"{_FORCE} normalkraft", "n p f", "axial normal"),
    "stress": _Names(
        "",
        "stress spannung contrainte tensione esfuerzo",
        "sigma sig f",
        plain="axial engineering eng normal concrete steel masonry",
    ),
    "curvature": _Names(
        "phi", "curvature curv krummung kruemmung courbure curvatura", "phi kappa chi k", plain="section"
    ),
    "moment": _Names(
        "bending_moment m", "moment mom momento biegemoment", "m mx my mz m2 m3 m33 mn mrd", plain="bending section"
    ),
    "compression": _Names("axial_compression", "compression compressive", plain="axial force load"),
    "period": _Names("t", "period periode periodo", "t tn", plain="natural vibration structural"),
    "acceleration": _Names(
        "spectral_acceleration sa se",
        "acceleration accel acc beschleunigung accelerazione aceleracion",
        "sa se sae psa",
        plain="spectral pseudo elastic response horizontal t 5 damping damped",
    ),
}
_ANY = "measured experimental exp test total net mean average avg corrected value wall the at of"
# These mark another quantity, even where a noun fits.
_OTHER = "vertical vert axial gravity normal n fv fz drift sliding slip uplift crack residual"
_SPELT = {
    "δ": "delta",
    "∆": "delta",
    "ε": "epsilon",
    "\u03c3": "sigma",
    "φ": "phi",
    "κ": "kappa",
    "χ": "chi",
    "θ": "theta",
}
USUAL = frozenset(word for column, names in _NAMES.items() for word in (column, *names.usual.split()))


def vocabulary(*texts: str) -> frozenset[str]:
    return frozenset(" ".join(texts).split())


@lru_cache(4096)
def words_of(text: str) -> tuple[str, ...]:
    """In lower case, with no accents, and with Greek letters spelt out. BaseForce is two words.

    The marks in d/h, F* and `drift %` change the meaning, so they are words too.
    """
    text = unicodedata.normalize("NFKD", re.sub("(?<=[a-z]{2})(?=[A-Z][a-z])", " ", text)).lower()
    text = "".join(f" {_SPELT[c]} " if c in _SPELT else c for c in text if not unicodedata.combining(c))
    return tuple(re.findall(r"[^\W_]+|[/*%‰]", re.sub(r"\bin.plane", "inplane", re.sub(r"\b5 ?%", "5", text))))


def _nouns(words: Iterable[str], column: str) -> set[str]:
    nouns = {column, *_NAMES[column].nouns.split()}
    return {word for word in words if nouns & {word, word.removesuffix("s"), word.removesuffix("es")}}


def is_explicit(name: str, column: str) -> bool:
    return not set(words_of(name)).isdisjoint(_NAMES[column].explicit.split())


def fit(name: str, column: str) -> Fit:
    if normalised(name) == column:
        return Fit.EXACT
    names, words = _NAMES[column], words_of(name)
    # After a noun, N is the newton.
    nouns = _nouns(words, column)
    symbols = {word for i, word in enumerate(words) if word in names.symbols.split() and (word != "n" or not i)}
    others = set(words) - nouns - symbols - vocabulary(_ANY, names.explicit, names.plain)
    if (nouns or symbols) and not others and is_explicit(name, column):
        return Fit.EXPLICIT
    if normalised(name) in names.usual.split():
        return Fit.USUAL
    return Fit.NONE if others else Fit.WORD if nouns else Fit.SYMBOL if symbols else Fit.NONE


def is_known(name: str, columns: Iterable[str] = _NAMES) -> bool:
    return any(fit(name, column) for column in columns)


def is_other(name: str, column: str) -> bool:
    """Whether this is plainly the name of something else."""
    return bool(vocabulary(_OTHER).intersection(words_of(name)) - vocabulary(*_NAMES[column]))


def mentions(text: str, column: str) -> bool:
    """Whether some words of a title are about this column."""
    words = words_of(text)
    short = [word for word in words if word not in ("in", "is", "unit", "units")]
    return bool(_nouns(words, column) or fit(" ".join(short), column)) and not is_other(text, column)


def qualifies(text: str) -> bool:
    """Whether this says which force or displacement is meant, as Top or Vertical does."""
    known = vocabulary(_OTHER, *(names.explicit for names in _NAMES.values())) - {"n"}
    return bool(words_of(text)) and known.issuperset(words_of(text))
