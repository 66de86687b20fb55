"""Finds a named rule however it is worded: "Max consecutive nights" is "max nights in a row"."""

import re
from difflib import get_close_matches
from functools import cache

from evenrota.model.names import fold
from evenrota.rules.catalogue import CATALOGUE, SWITCHES, Blank, Named, Switch

_PHRASES = (
    (r"^daily limit$", "max hours per day"),
    (r"\b(?:no|not|never) (?:more|longer) than\b|\bup to\b", "max"),
    (r"\b(?:no|not|never) (?:less|fewer) than\b", "min"),
    (r"\bnight (?:shift|dut(?:y|ie))s?\b", "night"),
    (r"\bday (?:shift|dut(?:y|ie))s?\b", "dayshift"),
    (r"\bweek days?\b", "weekday"),
    (r"\bnumber of\b|\bno of\b|\bin all\b", ""),
    (r"\b(?:what is|how many)\b|\b(?:that )?(?:you can|can you|could you)(?: do| take| work)?\b", ""),
    (r"\b(?:not|never|cannot|can t|can not|avoid)(?: be| work| works| working| paired| pair)? with\b", "not together"),
    (r"^(?:must |always )?(?:works?|pair|paired) with$", "same shifts"),
    (r"\bwithout (?:a )?breaks?\b", "unbroken"),
    (r"\btravel(?:l?ing)? time\b", "travel"),
    (r"\brest (?:time|period)\b|\b(?:time )?off(?= after\b)", "rest"),
)
_SAME = {
    "max": "maximum most limit cap longest maximal maximale máximo massimo maks",
    "min": "minimum least fewest shortest mindestens minimal mínimo minimo",
    "shift": "shifts chore chores task tasks duty duties turn turns session sessions times assignments "
    "slots calls schichten dienste diensten turnos turni gardes vagter vakter",
    "hour": "hours hrs hr h time minutes minute mins stunden heures horas uren ore timer timmar",
    "day": "days daily tag tage jour jours día días dia dias dag dagen giorno giorni dage dager dagar",
    "week": "weekly wk woche semaine semana settimana uge uke vecka",
    "month": "monthly monat mois mes mês maand mese måned månad",
    "night": "nights nächte nuits noches nachten notti noites",
    "weekend": "weekends",
    "row": "consecutive consecutively running straight",
    "place": "places locations sites venues",
    "skill": "skills",
    "not": "never",
    "": "a an the per each every in on at of to as with from for is total overall rota keep always work works working "
    "worked serve serves has have pro par por de di pr",
}
_CANON = {word: same for same, words in _SAME.items() for word in (*words.split(), same) if word}
_WORD = re.compile("|".join(sorted(_CANON, key=len, reverse=True)))
_PER = re.compile(r"\b(?:(?:per|a|each|every) (?:day|night|weekend|shift)|daily)\b")
_LONGEST = 200


def words_of(text: str) -> list[str]:
    """Return the words of "Max hours", "max_hours", "maxHours" or "MAXHOURS"."""
    words = []
    for word in re.findall(r"[^\W_]+", fold(re.sub(r"(?<=[a-z])(?=[A-Z])", " ", text[:_LONGEST]))):
        parts = _WORD.findall(word)
        # Only a limit is split, since "Ana" is not "an a".
        is_limit = "".join(parts) == word and any(_CANON[part] in ("max", "min") for part in parts)
        words += parts if is_limit else [word]
    return words


def _key(text: str) -> tuple[str, ...]:
    """The order of words matters only on either side of "after"."""
    plain = " ".join(words_of(text))
    for written, meant in _PHRASES:
        plain = re.sub(written, meant, plain)
    first, after, second = " ".join(_CANON.get(word, word) for word in plain.split()).partition("after")
    return (*sorted(first.split()), *after.split(), *sorted(second.split()))


@cache
def _index() -> dict[tuple[str, ...], Named | Switch]:
    rows: tuple[Named | Switch, ...] = (*CATALOGUE, *SWITCHES)
    index = {_key(name): row for row in rows for name in (row.name, *row.also)}
    for row in CATALOGUE:
        # A length or a spacing can only be a least, unless its name says otherwise. Its unit may be in the name too.
        if row.blank in (Blank.LENGTH, Blank.DAYS):
            for name in (row.name, *row.also):
                bare, unit = name.removeprefix("min "), "hours" * (row.blank is Blank.LENGTH)
                bounds = [""] if "max" in name else ["min"] if name == "min break" else ["min", ""]
                for spelling in (f"{bound} {word} {bare}" for bound in bounds for word in ("", unit)):
                    index.setdefault(_key(spelling), row)
    return index


def named(text: str) -> Named | Switch | None:
    """Return the rule that some words name."""
    key = _key(text)
    # "Max per day" does not say what it counts, and must not pass for "max days".
    if len(key) == 2 and {"max", "min"} & set(key) and _PER.search(" ".join(words_of(text.replace("/", " per ")))):
        return None
    return _index().get(key)


def nearest(text: str) -> str:
    """Return a sentence that offers the nearest name, with a space before it, or nothing."""
    known = sorted({word for key in _index() for word in key} | _CANON.keys())
    words = [word for word in words_of(text) if not word.isdecimal()]
    mended = " ".join(next(iter(get_close_matches(word, known, 1, 0.75)), word) for word in words)
    if row := named(mended) or named(f"max {mended}"):
        return f' Did you mean "{row.name}"?'
    names = {" ".join(key): row for key, row in _index().items()}
    near = get_close_matches(" ".join(_key(mended)), names, 1, 0.6)
    return f' Did you mean "{names[near[0]].name}"?' if near else ""
