"""Released names that now have better ones. They keep working, with no warning.

A module here has the earlier names of the module of `cases` that has the same name. Its
`SUCCESSORS` says what replaces each, for the reference. The shipped cases use none of them.
"""

from ...simulator.mm.simulator import Simulator
from ...simulator.rr.random_access import Access

# By class: each earlier name of a method, and its successor.
METHODS: dict[type, dict[str, str]] = {
    Simulator: {"hand_over_in_vain": "hand_over_unanswered"},
    Access: {"assign_in_vain": "assign_damaged", "reject_in_vain": "reject_damaged"},
}

for _class, _successors in METHODS.items():
    for _earlier, _successor in _successors.items():
        setattr(_class, _earlier, getattr(_class, _successor))
