"""The state that one test item leaves in an MS that stays on, and that the next must see to."""

from collections.abc import Callable
from dataclasses import dataclass, field

from ...mmi import Action, SelectAutomatically, SelectPlmn
from .performed import SWITCHING_OFF, SWITCHING_ON


@dataclass
class CarriedOver:
    # The action that brings back an MS which is off, or has no SIM.
    way_back: Action | None = None
    # The time of the clock by which that MS has shut down.
    shut_down_at: float = 0.0
    # By the kind of action that has changed a setting, the action that undoes it.
    undo: dict[type[Action], Action] = field(default_factory=dict)
    # Whether the last test item has left the MS "idle, updated".
    is_idle_updated: bool = False
    # Whether the last test item has changed the system information.
    cells_changed: bool = False
    may_hold_notifications: bool = True

    def note_off(self, way_back: Action, shut_down_at: float = 0.0) -> None:
        self.way_back, self.shut_down_at = way_back, shut_down_at

    def note_on(self) -> None:
        self.way_back = None

    def note_setting(self, kind: type[Action], undo: Action) -> None:
        self.undo[kind] = undo

    def note_undone(self, kind: type[Action]) -> None:
        self.undo.pop(kind, None)

    def before(self, action: Action) -> Callable[[], None]:
        """A function that forgets what is noted about `action` from now on."""
        kind = SelectPlmn if isinstance(action, SelectAutomatically) else type(action)
        way_back, undo = self.way_back, self.undo.get(kind)

        def roll_back() -> None:
            if isinstance(action, SWITCHING_OFF + SWITCHING_ON):
                self.way_back = way_back
            if undo:
                self.note_setting(kind, undo)
            else:
                self.note_undone(kind)

        return roll_back

    def note_end(self, *, idle_updated: bool, cells_changed: bool, notified: bool) -> None:
        self.is_idle_updated, self.cells_changed = idle_updated, cells_changed
        self.may_hold_notifications |= notified

    def doubt_idle_updated(self) -> None:
        self.is_idle_updated = False

    def note_no_notifications(self) -> None:
        self.may_hold_notifications = False
