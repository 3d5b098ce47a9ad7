"""Any text as LaTeX that shows it, runs none of it, and compiles with no package.

Only `as_math` lets LaTeX read a text, and only a user's request leads there.
"""

import re
import unicodedata
from itertools import accumulate

from holobij._base.text import brief

_SIGNS = {sign: f"{{\\char{ord(sign)}}}" for sign in "\\{}$&#^_%~`"} | {" ": "\\ ", "\xa0": "\\ "}
_GREEK = (
    "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi o pi rho varsigma "
    "sigma tau upsilon phi chi psi omega"
)
_MATH = {chr(ord("α") + k): rf"\{name}" for k, name in enumerate(_GREEK.split())} | {"ο": "o"}
_MATH |= {sign: "\\" + _MATH[sign.lower()][1:].title() for sign in "ΓΔΘΛΞΠΣΥΦΨΩ"}
_MATH |= {"•": r"\bullet", "→": r"\to", "⊥": r"\bot", "∘": r"\circ", "×": r"\times", "−": "-"}
_MATH |= {"≤": r"\le", "≥": r"\ge", "≠": r"\ne", "∞": r"\infty", "∅": r"\emptyset", "·": r"\cdot"}
_MATH |= {"µ": r"\mu", "⁻": "^-"} | {sign: f"^{k}" for k, sign in enumerate("⁰¹²³⁴⁵⁶⁷⁸⁹")}
_MATH |= {sign: f"_{k}" for k, sign in enumerate("₀₁₂₃₄₅₆₇₈₉")}
_ACCENTS = "\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u030a\u030b\u030c\u0327"


def as_tex(text: str) -> str:
    return "".join(map(_spelt, unicodedata.normalize("NFC", text)))


def as_math(label: str) -> str:
    """A label is a formula, unless it has `$` signs of its own around those."""
    signs = re.findall(r"\\.?|.", unicodedata.normalize("NFC", label))
    depths = list(accumulate(((s == "{") - (s == "}") for s in signs), initial=0))
    if min(depths) < 0 or depths[-1] or signs.count("$") % 2 or "\\" in signs:
        raise ValueError(f"the label {brief(label)} is no formula: its braces or its $ do not pair")
    formula = "".join(map(_in_math, signs))
    return formula if "$" in signs or not label.strip() else f"${formula}$"


def _in_math(sign: str) -> str:
    if sign in ("%", "#", "&"):  # these would end or break the picture
        return f"\\{sign}"
    if sign.isascii() or len(sign) > 1:
        return sign
    return rf"\ensuremath{{{{{_MATH[sign]}}}}}" if sign in _MATH else rf"\mbox{{{_spelt(sign)}}}"


def _spelt(sign: str) -> str:
    if sign in _SIGNS:
        return _SIGNS[sign]
    if sign in _MATH:
        return f"${_MATH[sign]}$"
    letter, *accents = list(unicodedata.normalize("NFD", sign))
    is_latin = sign <= "ž" and letter.isascii() and all(accent in _ACCENTS for accent in accents)
    if is_latin or sign in "ßæÆœŒøØ":
        return sign
    # XeLaTeX and LuaLaTeX take any character. pdfLaTeX would stop, so it shows the number.
    return rf"{{\ifdefined\Umathchar {sign}\else [U+{ord(sign):04X}]\fi}}"
