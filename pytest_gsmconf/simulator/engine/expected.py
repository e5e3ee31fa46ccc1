"""A row of a table in which the MS sends a message."""

from typing import Any, Generic, TypeVar

from ...codec import Message, mm
from .patterns import check_names, mismatches, pattern_text
from .rows import Step

M = TypeVar("M", bound=Message, covariant=True)

# These tell the message of a step from another of its kind that belongs to background activity.
_IDENTIFYING = ("ti", "ti_flag", "discriminator", "service_type")
_IDENTIFYING_A_STATUS = ("cause",)


class Expected(Generic[M]):
    """The row `step`, in which the MS sends a `kind` with these elements and the default ones."""

    def __init__(self, step: Step, kind: type[M], **elements: Any) -> None:
        check_names(kind, elements)
        self.step, self.kind, self.elements = step, kind, elements

    def concerns(self, message: Message | None) -> bool:
        """Whether this row is to judge the message, whatever else the message holds."""
        if not isinstance(message, self.kind):
            return False
        names = _IDENTIFYING_A_STATUS if self.kind is mm.MmStatus else _IDENTIFYING
        return not mismatches(message, {n: self.elements[n] for n in names if n in self.elements})

    def __str__(self) -> str:
        return pattern_text(self.kind, self.elements)
