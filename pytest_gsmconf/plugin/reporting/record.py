"""What an item hands to the report."""

import json
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Self

from ...report.chart import Row
from ...report.results import ItemResult, Verdict

# The attributes of a report that carry a record, the Abis traffic of its item as a pcap file,
# what the MS has said that it is, and a sentence on what has gone wrong with the run itself.
RECORD = "gsm_record"
ABIS_CAPTURE = "gsm_abis"
EQUIPMENT_TOLD = "gsm_equipment"
RUN_PROBLEM = "gsm_problem"


@dataclass(frozen=True)
class Record:
    result: ItemResult
    rows: Sequence[Row] = ()
    capture: bytes = b""

    def pack(self) -> tuple[str, bytes]:
        """For the way from a worker of xdist, which is slow with many small values."""
        return json.dumps([vars(self.result), self.rows]), self.capture

    @classmethod
    def unpack(cls, text: str, capture: bytes) -> Self:
        result, rows = json.loads(text)
        return cls(ItemResult(**result | {"verdict": Verdict(result["verdict"])}), rows, capture)
