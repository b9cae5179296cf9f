"""Users' names in LaTeX, whatever the engine and font encoding."""

import re
import unicodedata

from .text import WRAP_WIDTH, lines_of

# A character beyond ASCII is set as it is if the document can do so, and as [U+4E2D] if it would fail or vanish.
CHARACTER_MACRO = r"""\def\petraspchar#1#2{\ifdefined\Umathcode\iffontchar\font`#1 #1\else[U+#2]\fi
  \else\ifcsname u8:\detokenize{#1}\endcsname#1\else[U+#2]\fi\fi}%
\def\petrasplatin#1#2{{\ifdefined\Umathcode\else\fontencoding{T1}\selectfont\fi\petraspchar{#1}{#2}}}%"""

_SPELLINGS = {
    **{character: "\\" + character for character in "#$%&_{} "},
    # Braces keep these out of ligatures, and a bracket from becoming the argument of a line break.
    **{character: f"{{{character}}}" for character in "[*"},
    **{character: character + "{}" for character in "-,"},
    "\\": r"\textbackslash{}",
    "^": r"\textasciicircum{}",
    "~": r"\textasciitilde{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    "'": r"\textquotesingle{}",
    "`": r"\textasciigrave{}",
    '"': r"\texttt{\char34}",
    "≠": r"$\neq$",
    "−": "$-$",
    "×": r"$\times$",
    "—": "---",
    "…": r"\dots{}",
    "≡": r"$\equiv$",
    "▷": r"$\triangleright$",
    "→": r"$\rightarrow$",
}

_GREEK = re.compile("[α-ξπρσ-ωΓΔΘΛΞΠΣΦΨΩ]")


def escaped(text: str, width: float = WRAP_WIDTH) -> str:
    """The text for a TikZ node that allows line breaks."""
    lines = ["".join(map(_spelling, line)) for line in lines_of(unicodedata.normalize("NFC", text), width)]
    return lines[0] if len(lines) == 1 else r"\\".join(line or r"\strut" for line in lines)


def _spelling(character: str) -> str:
    if character in _SPELLINGS:
        return _SPELLINGS[character]
    if character.isascii():
        return character
    if _GREEK.match(character):
        name = unicodedata.name(character).split()[-1].replace("LAMDA", "LAMBDA")
        return f"$\\{name.lower() if character.islower() else name.capitalize()}$"
    # The default encoding lacks some Latin letters and quotes that T1 has; Greek and Cyrillic have their own.
    macro = "petraspchar" if "\u0370" <= character <= "\u052f" else "petrasplatin"
    return f"\\{macro}{{{character}}}{{{ord(character):04X}}}"
