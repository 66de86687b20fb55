"""The names of weekdays and months. They are those of Unicode's CLDR, which a test compares with Babel's copy.

Loading them from Babel would add about 0.15 s to every start.
"""

import unicodedata
from collections.abc import Mapping, Sequence
from itertools import pairwise

_WEEKDAY_NAMES = {
    "en": "monday mon mo, tuesday tue tu, wednesday wed we, thursday thu th, friday fri fr, saturday sat sa, sunday "
    "sun su",
    "de": "montag mo, dienstag di, mittwoch mi, donnerstag do, freitag fr, samstag sa, sonntag so",
    "fr": "lundi lun lu, mardi mar ma, mercredi mer me, jeudi jeu je, vendredi ven ve, samedi sam sa, dimanche dim di",
    "es": "lunes lun lu, martes mar ma, miércoles mié mi, jueves jue ju, viernes vie vi, sábado sáb sa, domingo dom do",
    "nl": "maandag ma, dinsdag di, woensdag wo, donderdag do, vrijdag vr, zaterdag za, zondag zo",
    "it": "lunedì lun, martedì mar, mercoledì mer, giovedì gio, venerdì ven, sabato sab, domenica dom",
    "pt": "segunda seg, terça ter, quarta qua, quinta qui, sexta sex, sábado sáb, domingo dom",
    "da": "mandag man ma, tirsdag tirs ti, onsdag ons on, torsdag tors to, fredag fre fr, lørdag lør lø, søndag søn sø",
    "nb": "mandag man ma, tirsdag tir ti, onsdag ons on, torsdag tor to, fredag fre fr, lørdag lør lø, søndag søn sø",
    "nn": "måndag må, tysdag ty, onsdag on, torsdag to, fredag fr, laurdag la, søndag sø",
    "sv": "måndag mån må, tisdag tis ti, onsdag ons on, torsdag tors to, fredag fre fr, lördag lör lö, söndag sön sö",
}
_MONTH_NAMES = {
    "en": "january jan, february feb, march mar, april apr, may, june jun, july jul, august aug, september sep, "
    "october oct, november nov, december dec",
    "de": "januar jan, februar feb, märz mär, april apr, mai, juni jun, juli jul, august aug, september sept sep, "
    "oktober okt, november nov, dezember dez",
    "fr": "janvier janv, février févr, mars, avril avr, mai, juin, juillet juil, août, septembre sept, octobre oct, "
    "novembre nov, décembre déc",
    "es": "enero ene, febrero feb, marzo mar, abril abr, mayo may, junio jun, julio jul, agosto ago, septiembre "
    "sept, octubre oct, noviembre nov, diciembre dic",
    "nl": "januari jan, februari feb, maart mrt, april apr, mei, juni jun, juli jul, augustus aug, september sep, "
    "oktober okt, november nov, december dec",
    "it": "gennaio gen, febbraio feb, marzo mar, aprile apr, maggio mag, giugno giu, luglio lug, agosto ago, "
    "settembre set, ottobre ott, novembre nov, dicembre dic",
    "pt": "janeiro jan, fevereiro fev, março mar, abril abr, maio mai, junho jun, julho jul, agosto ago, setembro "
    "set, outubro out, novembro nov, dezembro dez",
    "da": "januar jan, februar feb, marts mar, april apr, maj, juni jun, juli jul, august aug, september sep, "
    "oktober okt, november nov, december dec",
    "nb": "januar jan, februar feb, mars mar, april apr, mai, juni jun, juli jul, august aug, september sep, "
    "oktober okt, november nov, desember des",
    "nn": "januar jan, februar feb, mars mar, april apr, mai, juni jun, juli jul, august aug, september sep, "
    "oktober okt, november nov, desember des",
    "sv": "januari jan, februari feb, mars, april apr, maj, juni, juli, augusti aug, september sep, oktober okt, "
    "november nov, december dec",
}
_OTHER_WEEKDAYS = ", tues, weds mier, thur thurs, , sonnabend, "
_OTHER_MONTHS = "jänner, febr feber, mrz maerz, , , , juill, , setiembre sett, , , "
"""Spellings in common use that CLDR leaves out."""
_ENGLISH_WORDS = {"set", "out", "ago", "gen", "mag", "des"}
"""These are months only after the day, as their own languages put them: "Set 1" is no date."""
_WORDS_OR_NAMES = {"mar", "sam", "dom", "gio", "tor", "man", "son", "sex", "ter", "dim", "tis", "ven", "seg", "qui"}


def without_accents(word: str) -> str:
    """Return a word as it is typed on a keyboard of another language."""
    if word.isascii():
        return word
    return "".join(char for char in unicodedata.normalize("NFD", word) if not unicodedata.combining(char)).replace(
        "ø", "o"
    )


def _numbered(names: str, first: int) -> dict[str, int]:
    places = enumerate(names.split(","), first)
    return {spelling: n for n, words in places for word in words.split() for spelling in (word, without_accents(word))}


def _joined(tables: Sequence[Mapping[str, int]]) -> dict[str, int]:
    return {word: number for table in tables for word, number in table.items()}


_BY_LANGUAGE = {language: _numbered(names, 0) for language, names in _WEEKDAY_NAMES.items()}
_ANY_WEEKDAY = _joined([*_BY_LANGUAGE.values(), _numbered(_OTHER_WEEKDAYS, 0)])
MONTHS = _joined([_numbered(names, 1) for names in (*_MONTH_NAMES.values(), _OTHER_MONTHS)])
"""Each name of a month, in small letters, with its number from 1."""
WEEKDAYS = _joined(
    [
        {word: day for word, day in _ANY_WEEKDAY.items() if len(word) > 2 and word not in _WORDS_OR_NAMES},
        _BY_LANGUAGE["en"],
        _BY_LANGUAGE["de"],
    ]
)
"""The names that are a weekday even alone, from 0 for Monday. "Sam" may be a person, and "ma" is one of two days."""
SHORT_WEEKDAYS = frozenset(word for word in _ANY_WEEKDAY if len(word) <= 4)


def month_named(word: str, after_day: bool) -> int | None:
    """Return the month that a word names."""
    return None if word in _ENGLISH_WORDS and not after_day else MONTHS.get(word)


def weekdays_named(word: str) -> set[int]:
    """Return each weekday that a word names in some language."""
    return {names[word] for names in _BY_LANGUAGE.values() if word in names}


def language_of(words: Sequence[str]) -> Mapping[str, int]:
    """Return the weekdays of the one language that has most of some short names, or nothing if that is in doubt.

    Between languages that have as many, days in their order decide: "ma, di" is Dutch, and not French.
    """

    def fit(names: Mapping[str, int]) -> tuple[int, int]:
        days = [names[word] for word in words if word in names]
        return len(set(days)), sum((later - day) % 7 == 1 for day, later in pairwise(days))

    best = max(map(fit, _BY_LANGUAGE.values()))
    fitting = [names for names in _BY_LANGUAGE.values() if fit(names) == best]
    readings = [{word: names[word] for word in words if word in names} for names in fitting]
    return readings[0] if all(reading == readings[0] for reading in readings) else {}
