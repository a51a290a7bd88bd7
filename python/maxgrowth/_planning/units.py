"""The unit that a cell or a header names: one of time, or per cent."""

import re

# From the shortest. The spellings are English, and then those of other widely used languages.
_SPELLINGS = {
    "seconds": "s sec secs second",
    "minutes": "min mins minute minuto minutos minuti minuten мин минут минута минуты",
    "hours": "h hr hrs hour hora horas heure heures ora ore std stunde stunden uur "
    "ч час часа часов",
    "days": "d dy dys day workday workdays wd día días dia dias j jr jrs jour jours tag tage "
    "giorno giorni dag dagen dzień dni д дн день дня дней",
    "weeks": "w wk wks week sem semana semanas semaine semaines woche wochen settimana settimane "
    "weken нед неделя недели недель",
    "months": "mo mon mons month mes meses mês mois monat monate mese mesi "
    "мес месяц месяца месяцев",
    "years": "y yr yrs year",
}
UNITS = list(_SPELLINGS)
"""Of working time. With ELAPSED before one, days off count too."""
PERCENT, ELAPSED = "%", "elapsed "

_NAMED = {word: unit for unit, words in _SPELLINGS.items() for word in (unit, *words.split())}
_NAMED |= dict.fromkeys(("%", "e%", "percent", "percentage", "pct"), PERCENT)
_NAMED |= {
    word: ELAPSED + unit
    for unit, words in {
        "minutes": "em emin emins",
        "hours": "eh ehr ehrs",
        "days": "ed eday edays cd kalendertage",
        "weeks": "ew ewk ewks",
        "months": "emo emon emons",
    }.items()
    for word in words.split()
}
_IS_ELAPSED = re.compile(r"\b(?:calendar|cal|elapsed)\b", re.IGNORECASE)
_QUALIFIER = r"(?i:calendar|cal\.?|elapsed|working|work|business)\s+"
_WITH_UNIT = re.compile(
    rf"(.*?[\d)])\.?\s*(e?%|(?:{_QUALIFIER})?[^\W\d_]+)?(?:\(s\))?\.?\s*\??", re.DOTALL
)
# In "Pessimistic (90%)" the sign is no unit, but in "Probability (0-100%)" it is.
_CONFIDENCE = re.compile(r"(?<!\d)\d\d?(?:\.\d+)?\s*%")


def unit_named(text: str) -> str:
    """Of words such as "hrs" or "calendar days". If they name none, they come back as they are."""
    unit = _NAMED.get(re.sub(rf"^{_QUALIFIER}|\(s\)$", "", text).casefold(), text)
    return ELAPSED * (unit in UNITS and bool(_IS_ELAPSED.match(text))) + unit


def is_a_unit(unit: str) -> bool:
    return unit == PERCENT or unit.removeprefix(ELAPSED) in UNITS


def unit_in_header(name: str) -> str:
    """Such as "Duration (hrs)", "DurationInDays" and "Lag (%)". It is empty if there is none."""
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])|\(s\)|_", " ", re.sub("(?i)per cent", "%", name))
    words = re.findall(r"[^\W\d]+|%", _CONFIDENCE.sub("", spaced))
    # Alone or in front, "min" or "h" is more likely the column's own name.
    meant = [word for i, word in enumerate(words) if i > 0 or len(word) > 3 or word == PERCENT]
    named = sorted(filter(is_a_unit, map(unit_named, meant)), key=PERCENT.__eq__)
    unit = named[0] if named else ""
    return (
        ELAPSED + (unit or "days") if unit in ("", *UNITS) and _IS_ELAPSED.search(spaced) else unit
    )


def split(cell: str, otherwise: str = "") -> tuple[str, str]:
    """What stands before its unit, and the unit: its own, or else that of its row or column. Under
    "calendar days", a cell's "5 days" are calendar days too."""
    found = _WITH_UNIT.fullmatch(cell)
    text, unit = (found[1], unit_named(found[2] or "")) if found else (cell, "")
    is_elapsed = unit in UNITS and otherwise.startswith(ELAPSED)
    return text, ELAPSED * is_elapsed + unit or otherwise
