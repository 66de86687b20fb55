"""The library's options in plain words, for files that go to people who have no terminal."""

from evenrota.model.options import Option, reword

_PHRASES = {
    Option("priority", ("coverage",)): "putting cover first",
    Option("priority", ("fairness",)): "putting fairness first",
    Option("keep"): "the rota to keep",
    Option("keep_from"): "the time to replan from",
    Option("between"): "the first and last day",
    Option("timezone"): "the time zone",
    Option("max_unbroken"): "the longest stretch",
    Option("min_break"): "the shortest break",
}


def plainly(option: Option) -> str:
    """Return an option as part of a sentence."""
    name = _PHRASES.get(Option(option.name), option.name.replace("_", " "))
    return _PHRASES.get(option, " ".join([name, *option.values]))


def in_plain_words(message: str) -> str:
    """Return a message of the library's, with each option that it mentions in plain words."""
    return reword(message, plainly)
