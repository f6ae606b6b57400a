"""The characteristics of ISO 1328-1 that a gear tester prints, by their symbols and by their names."""

import re
from functools import lru_cache

from geargen.reading.tester_words import without_unit

PROFILE_SLOPE = "profile slope"
HELIX_SLOPE = "helix slope"
# A tester's own mean of the teeth, as in fHαm.
MEAN = ", mean"
OTHER = "other"
# A plain error, as a shop's own table has it, or a point of a trace.
PLAIN = "profile", "lead"
# Those that have a sign, and so can be corrected for.
SIGNED = (*PLAIN, PROFILE_SLOPE, HELIX_SLOPE, PROFILE_SLOPE + MEAN, HELIX_SLOPE + MEAN)
# A flank's other deviations. They are of the same order as its slopes.
UNSIGNED = "profile total", "profile form", "helix total", "helix form"

# Text is folded to small letters first, which turns the ß that stands in for β into ss.
_ALPHA = "(?:α|a|alpha|alfa)"
_BETA = "(?:β|ss|b|beta)"
_SYMBOLS = {
    PROFILE_SLOPE: f"f_?h_?{_ALPHA}",
    PROFILE_SLOPE + MEAN: f"f_?h_?{_ALPHA}_?m",
    HELIX_SLOPE: f"f_?h_?{_BETA}",
    HELIX_SLOPE + MEAN: f"f_?h_?{_BETA}_?m",
    "profile form": f"f_?f_?{_ALPHA}m?",
    "helix form": f"f_?f_?{_BETA}m?",
    "profile total": f"f_?{_ALPHA}m?",
    "helix total": f"f_?{_BETA}m?",
    "pitch": r"f_?(?:p|pt|pk|pz/8|u)",
    "runout": "f_?r",
    OTHER: f"c_?(?:{_ALPHA}|{_BETA})m?|f_?i'*|fko|rs|rp|wk|md[kr]",
}
_PLAIN_NAMES = {
    "profile": "profile|profil|involute|evolvente|齒形|齿形|歯形|齿廓|齒廓",
    "lead": "lead|helix|flankenlinien?|導程|导程|齒向|齿向|歯すじ|螺旋线|螺旋線",
}
_ASPECTS = {
    "slope": "slope|winkel|傾斜|倾斜|こう配|勾配",
    "form": "form|形狀|形状",
    "total": "total|gesamt|總|总|全",
}
_FILLER = re.compile(r"deviations?|errors?|abweichung(en)?|fehler|誤差|误差|偏差|[_.:,]")
_OTHER_NAMES = {"pitch": "pitch|teilung|節距|齿距|ピッチ", "runout": "run_?out|rundlauf|偏擺|跳动|振れ"}
_FLANKS = {"left": "left|links|linke|lf|li|l|左", "right": "right|rechts|rechte|rf|re|r|右"}
_FLANK_WORD = "(?:_?(?:flanke?|齒面|齿面|歯面))?"


def _by_symbol(name: str) -> str:
    return next((quantity for quantity, symbol in _SYMBOLS.items() if re.fullmatch(symbol, name)), "")


def _by_name(name: str) -> str:
    bare = _FILLER.sub("", name)
    for plain, words in _PLAIN_NAMES.items():
        rest, count = re.subn(words, "", bare, count=1)
        aspect = next((aspect for aspect, pattern in _ASPECTS.items() if re.fullmatch(pattern, rest)), "")
        if count and (aspect or not rest):
            return f"{plain.replace('lead', 'helix')} {aspect}" if aspect else plain
    return next((quantity for quantity, words in _OTHER_NAMES.items() if re.search(words, name)), "")


def _quantity(name: str) -> str:
    """A name may stand before its symbol or after it, as in "Profile slope (fHα)"."""
    words = re.split(r"[_()\[\]]+", name.strip("_()[]"))
    if found := _by_symbol(name) or _by_name(name):
        return found
    beside = ((words[0], words[1:]), (words[-1], words[:-1]))
    return next((_by_symbol(symbol) for symbol, rest in beside if _by_symbol(symbol) and _by_name("_".join(rest))), "")


@lru_cache(maxsize=1024)  # each of a trace's many rows repeats its label
def characteristic_of(text: str) -> tuple[str, str]:
    """What a label such as "fHα", "fHa_left" or "Profile slope" names, and its flank if it has one. Empty if nothing."""
    name = without_unit(text)[0].strip("_:")
    if symbol := _by_symbol(name):
        return symbol, ""
    for flank, words in _FLANKS.items():
        side = f"(?:{words}){_FLANK_WORD}"
        for pattern in (rf"(.+?)[_.,:/(\[]+{side}[)\]]?", rf"{side}[_.,:/]*(.+)", rf"(.+?){side}"):
            if (found := re.fullmatch(pattern, name)) and (quantity := _quantity(found[1])):
                return quantity, flank
    return _quantity(name), ""


def is_a_symbol(text: str) -> bool:
    """It names one of a tester's own characteristics, and not a plain error."""
    return characteristic_of(text)[0] not in ("", *PLAIN)
