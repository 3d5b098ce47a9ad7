"""Any text as LaTeX that shows it, runs none of it, and compiles with no package."""

import unicodedata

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
