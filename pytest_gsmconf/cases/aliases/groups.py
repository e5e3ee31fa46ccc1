"""The earlier names of `cases.groups`."""

from ...simulator.gcc import transactions

SUCCESSORS = {"Transaction": "GroupTransaction"}

Transaction = transactions.GroupTransaction
