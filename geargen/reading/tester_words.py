"""The words that gear testers and spreadsheets put in a table of measurements."""

import re
from math import degrees

from geargen.reading.design_file import key_name

COLUMNS = {
    "powder": "material pulver werkstoff 粉末 粉",
    "stage": "state zustand 階段 阶段 段階 狀態 状态",
    "sample": "part partnb part_no part_no. specimen teil probe werkstück 樣本 样本 試片 试样 試料",
    "tooth": "tooth_no tooth_no. tooth_number zahn zahn_nr. zahn_nr zahnnummer 齒號 齿号 歯番号",
    "quantity": "item characteristic merkmal kenngrösse messgrösse 項目 项目",
    "flank": "side flanke seite 齒面 齿面 歯面",
    "left": "left_flank lf links linke_flanke linksflanke 左 左齒面 左齿面 左歯面",
    "right": "right_flank rf rechts rechte_flanke rechtsflanke 右 右齒面 右齿面 右歯面",
    "deviation": "dev dev. error abweichung abw. abw 誤差 误差 偏差",
    "actual": "measured value ist istwert messwert",
    "nominal": "soll sollwert",
    "unit": "units einheit 單位 单位 単位",
    "roll_length": "roll roll_distance roll_path wälzweg wälzlänge 展開長度 展开长度 作用線長さ",
    "roll_angle": "wälzwinkel 展開角 展开角",
    "diameter": "durchmesser 直徑 直径",
    "face": "z face_position height zahnbreite 齒寬 齿宽 歯幅",
}
WORDS = {
    "stage": {
        "green": "compact pressed grün grünling 生胚 生坯 圧粉体",
        "sintered": "sinter gesintert molded moulded 燒結 烧结 焼結",
        "sized": "coined kalibriert 精整",
    },
    "quantity": {"profile": "involute 齒形 齿形 歯形", "lead": "helix 導程 导程 齒向 齿向 歯すじ"},
    "flank": {"left": "l lf li links left_flank 左", "right": "r rf re rechts right_flank 右"},
}
MICRONS_IN = {"um": 1.0, "mm": 1000.0, "in": 25_400.0, "mil": 25.4, "tenths": 2.54}
# In mm for a length, and in degrees for an angle.
POSITION_SCALES = {unit: size / 1000 for unit, size in MICRONS_IN.items()} | {"deg": 1.0, "rad": degrees(1)}
# `tidy` has turned the micro sign into a Greek mu.
_UNITS = {
    "um": "μm micron microns",
    "mm": "",
    "in": "inch inches",
    "mil": "mils thou",
    "tenths": "",
    "deg": "° degree degrees grad",
    "rad": "",
}
_UNIT_NAMES = "|".join(sorted((word for name, others in _UNITS.items() for word in (name, *others.split())), key=len))
# What testers write where the probe found nothing: a word, a row of nines, or the least or greatest 32-bit number.
_UNDEFINED = re.compile(
    r"[_*?/]+|#?n/?a|n\.a\.|nan|null|none|undef(ined|\.)?|invalid|ungültig"
    r"|[-+_]?(9{4,}([.,][09]*)?|999([.,][09]*)?|99?[.,]9{3,}0*|2147483[.,]?64[78])"
)

# Columns that only number, date or sign the rows, or repeat their reading. Rows that differ in these alone are repeats.
_NUMBERING = re.compile(r"(#|no|nr|id|number|index|row|serial(_no|_number)?|run|repeat|trial|序號|序号|番号)\.?")
# Columns that speak of single rows and do not sort them into kinds.
_COMMENTARY = re.compile(r"(remark|comment|note|result|verdict|judge?ment|bemerkung)s?|備註|备注|備考|判定")
# Labels that may be a sample's name, but are more often a limit's or a statistic's.
_DOUBTFUL_LABEL = re.compile(
    r"(?<![a-z])(specs?|specification|din|iso|agma|jis|upper|lower|norm|standard|required|drawing|master|ref)(?![a-z])"
    r"|^q_?\d+$|^±?\d_?s$|上限|下限|規格|规格"
)
_BOOKKEEPING = re.compile(r"date|time|operator|inspector|mean|average|datum|prüfer|日期|日付")
# Columns that restate a reading, or give its limits.
_LIMIT = re.compile(
    r"actual|measured|value|ist(wert)?|messwert|nominal|soll(wert)?|exceed|out_?of_?tol|[ou]tol|[ul]sl|quality|qualität"
    r"|((upper|lower|[+_])_?)?(tol\.?|tolerance|toleranz|limit)"
)
_SUMMARY = re.compile(
    r"(?<![a-z])(mean|average|avg|ave|median|range|spread|min|max|minimum|maximum|std|stdev|stddev|sd|sigma|deviation|"
    r"variance|sum|total|count|tol|tolerance|limit|allowed|permissible|nominal|target|usl|lsl|cp|cpk|quality|class|"
    r"grade|mittel|mittelwert|spannweite|toleranz|qualität|soll|zul)(?![a-z])|σ|x̄|平均|最大|最小|公差|等級|等级|標準差|标准差|範圍|范围|範囲|合計|合计"
)
# ISO 1328's symbols, in Greek or Latin letters: Fα, fHα, ffα, Fβ, fHβ, ffβ, fp, Fp, fu, Fr, Fi″.
_SYMBOL = re.compile(r"f_?[hf]?_?(α|a|alpha|β|ß|ss|b|beta|p|pt|pk|u|r|i'*)m?(_.*)?")
_OTHER_QUANTITY = re.compile(
    r"(?<![a-z])(pitch|run_?out|thickness|span|crowning|teilung|rundlauf|flankenlinie)(?![a-z])|節距|齿距|ピッチ|偏擺|跳动|振れ"
)
_GEAR_DATA = re.compile(
    r"(helix|lead)\W*(angle|hand|direction)|pitch\W*(dia\w*|circle|radius)|(diametral|circular|base)\W*pitch"
    r"|(helix|lead|pitch|span|thickness|crowning)\W*(mm|deg|in)?\W*\d"
)
# Words that a heading may have beside the name of what was measured.
_FILLER = re.compile(
    r"(?<![a-z])(total|single|cumulative|tooth|errors?|deviations?|slope|results?|data|parts?)(?![a-z])|誤差|误差|偏差"
)


def meaning(word: str, words: dict[str, str]) -> str:
    """The name in `words` that `word` is, or stands for; empty if none."""
    return next((name for name, others in words.items() if word == name or word in others.split()), "")


def without_unit(title: str) -> tuple[str, str]:
    """A title in its one spelling, and the unit that it ends in; that is empty if it has none."""
    name = key_name(title).lstrip("#_")
    found = re.fullmatch(rf"(.*?)(?:[_,]+(?:in_)?|[_,]*[(\[/]_*)({_UNIT_NAMES})_*[)\]]?", name)
    return (found[1], meaning(found[2], _UNITS)) if found else (name, "")


def column_of(title: str) -> tuple[str, str]:
    """What a column holds, and the unit in its title."""
    name, unit = without_unit(title)
    if not unit and (found := re.fullmatch(r"(.+?)(um|μm|mm|in|inch|microns?)", name)) and meaning(found[1], COLUMNS):
        name = found[1]
        unit = meaning(found[2], _UNITS)
    known = meaning(name, COLUMNS)
    is_an_angle = unit in ("deg", "rad")
    if name == "roll" and is_an_angle:
        known = "roll_angle"
    return (known, unit) if not unit or is_an_angle == (known == "roll_angle") else ("", "")


def title_unit_of(text: str) -> str:
    """The unit of length or of angle that a cell holds by itself, as in "[mm]"; empty if it holds anything else."""
    return meaning(key_name(text).strip("()[]"), _UNITS)


def unit_of(text: str) -> str:
    """The same, for a unit of length alone."""
    unit = title_unit_of(text)
    return unit if unit in MICRONS_IN else ""


def is_undefined(cell: object) -> bool:
    """It is a tester's mark for a point that has no reading."""
    return bool(_UNDEFINED.fullmatch(key_name(str(cell))))


def is_a_limit(title: str) -> bool:
    return bool(_LIMIT.fullmatch(without_unit(title)[0]))


def is_numbering(title: str) -> bool:
    return bool(_NUMBERING.fullmatch(key_name(title)))


def is_bookkeeping(title: str) -> bool:
    return is_numbering(title) or is_a_limit(title) or bool(_BOOKKEEPING.fullmatch(key_name(title)))


def is_commentary(title: str) -> bool:
    return bool(_COMMENTARY.fullmatch(key_name(title)))


def is_doubtful_label(label: str) -> bool:
    return bool(_DOUBTFUL_LABEL.search(key_name(label)))


def is_summary(label: str) -> bool:
    """It names a row that is worked out from the readings, or a limit for them."""
    return bool(_SUMMARY.search(key_name(label)))


def is_only_summary(text: str) -> bool:
    return bool(_SUMMARY.fullmatch(key_name(text).rstrip(".:")))


def is_other_characteristic(text: str) -> bool:
    """It names one of a tester's characteristics, none of which is plainly the error that a die is corrected by."""
    name = key_name(text)
    return bool(_SYMBOL.fullmatch(name) or _OTHER_QUANTITY.fullmatch(subject_of(text)))


def subjects_in(heading: str) -> list[str]:
    """The words of a heading, without those that only describe the gear, as in "helix angle" or "lead: 320"."""
    return re.findall(r"[^\W\d_]+", _GEAR_DATA.sub(" ", heading.casefold().replace("tooth trace", "lead")))


def subject_of(heading: str) -> str:
    """A heading without its filler and its unit: "Helix deviation (µm):" gives "helix"."""
    bare = re.sub(r"[(\[].*?[)\]]", "", key_name(heading))
    return _FILLER.sub("", bare).strip("_#:.")
