"""The one place where the options that the library mentions become this app's fields."""

import re

from evenrota.model.options import Option, option, options_in, reword
from evenrota.web.planning.roster import SHARED_RULES
from evenrota.writers.wording import plainly

FIELDS = SHARED_RULES | {
    "chores": "Chores",
    "columns": "Columns",
    "shape": "Read it as",
    "skip": "Except",
    "holidays": "Skip the public holidays of",
    "pin": "Keep the names in the sheet",
    "dates": "Date order",
    "date": "Date of the table",
    "timezone": "Time zone",
    "duration": "Usual length",
    "between": "First day” and “Last day",
    "where": "Only chores with",
    "title": "Name of the rota",
    "people": "People",
    "preferences": "Preferences",
    "rules": "Rules",
    "history": "Earlier rotas",
    "keep": "Replan with few changes",
    "keep_from": "Leave alone before",
    "priority": "Fairness or cover",
}
_CHOICES = {
    Option("dates", ("dmy",)): "Date order: Day first",
    Option("dates", ("mdy",)): "Date order: Month first",
    Option("priority", ("coverage",)): "Cover first",
    Option("priority", ("fairness",)): "Fairness first",
}
_SMALLER = "Try again with fewer chores or people."
ADVICE = dict.fromkeys(("method", "require", "polish", "time_limit", "workers"), _SMALLER) | {
    "seed": "Try again.",
    "codes": "Write what each code means under the grid, such as E = 07:00-15:00.",
}
"""For an option that has no field: what to say in place of the sentence that mentions it."""

_STORED_FLAG = re.compile(
    r"(?<![\w-])--(columns|dates|date|timezone|duration|between|where|people|preferences|history)"
    r"(?: (dmy|mdy))?(?![\w-])"
)
"""The notes and errors in a database of schema 1 name flags."""


def in_page_words(message: str) -> str:
    """Return an error, a note or a line of the summary as a page shows it."""
    message = _STORED_FLAG.sub(lambda flag: option(flag[1], *filter(None, [flag[2]])), message)
    place, colon, rest = message.partition(": ")
    if colon and place in map(option, ADVICE):
        message = rest
    sentences = [
        next((ADVICE[found.name] for found in options_in(sentence) if found.name in ADVICE), sentence)
        for sentence in re.split(r"(?<=\.) ", message)
    ]
    worded = reword(" ".join(sentences), _label)
    return re.sub(r"^(?:a|an|the|there|this|none) ", lambda word: word[0].capitalize(), worded)


def _label(mention: Option) -> str:
    if mention in _CHOICES:
        return f"“{_CHOICES[mention]}”"
    if mention.name not in FIELDS:
        return f"“{plainly(mention)}”"
    if mention.name == "between" and len(mention.values) == 2:
        return "“First day: {}” and “Last day: {}”".format(*mention.values)
    return f"“{': '.join([FIELDS[mention.name], *mention.values])}”"
