"""Refusals that are not about the content of the input."""

from evenrota.model.errors import EvenrotaError


class Refusal(EvenrotaError):
    """A request that is not carried out, with the HTTP status that says why."""

    status = 400


class NoSuchLink(Refusal):
    """One answer for every link that opens nothing, so that it tells nothing."""

    status = 404

    def __init__(self) -> None:
        super().__init__("This link does not work. It may be incomplete or replaced. Ask the organiser for a new one.")


class Conflict(Refusal):
    """The request was made from a page that is out of date."""

    status = 409

    def __init__(self, what: str = "This was changed elsewhere, so nothing was saved.") -> None:
        super().__init__(f"{what} Reload the page to see how it stands.")


class Busy(Refusal):
    """A limit on work is reached for the moment."""

    status = 429


class Locked(Refusal):
    """Another program holds the database."""

    status = 503

    def __init__(self) -> None:
        super().__init__("The database is busy with another program, so nothing was changed. Try again in a moment.")
