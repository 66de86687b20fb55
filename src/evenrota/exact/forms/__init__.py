"""Each form of rule, as constraints."""

from typing import Any

from evenrota.exact.forms.base import Form
from evenrota.exact.forms.crew import CrewForm
from evenrota.exact.forms.even import EvenForm
from evenrota.exact.forms.gap import GapForm
from evenrota.exact.forms.pair import PairForm
from evenrota.exact.forms.run import RunForm
from evenrota.exact.forms.tidy import TidyForm
from evenrota.exact.forms.total import TotalForm
from evenrota.exact.forms.unbroken import UnbrokenForm

FORMS: dict[str, type[Form[Any]]] = {
    "total": TotalForm,
    "run": RunForm,
    "gap": GapForm,
    "crew": CrewForm,
    "pair": PairForm,
    "even": EvenForm,
    "tidy": TidyForm,
    "unbroken": UnbrokenForm,
}
