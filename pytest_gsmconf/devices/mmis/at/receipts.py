"""What the result of a command says about the action that it carries."""

from collections.abc import Callable

from ....mmi import Progress, Receipt
from . import results
from .exchange import Command, Pace


def carrying(
    receipt: Receipt, line: str, pace: Pace, on_accepted: Callable[[Command], None] | None = None
) -> Command:
    """The command of an action. If there is an `on_accepted`, that must end the receipt."""

    def note_result(command: Command) -> None:
        if command.refused or (command.lost and pace is not Pace.SWITCH_ON):
            result = command.result or ""
            not_tried = (results.is_not_understood, results.is_busy, results.has_no_stored_message)
            failed = command.lost or any(test(result) for test in not_tried)
            receipt.end(Progress.FAILED if failed else Progress.REFUSED, str(command))
        elif on_accepted:
            on_accepted(command)
        else:
            receipt.end(Progress.DONE)

    # Nothing on the air causes the refusal of a prompt command, so it may be tried again.
    needed = pace is Pace.PROMPT
    return Command(line, pace, note_result, needed, on_sent=lambda: receipt.note_sent(line))
