"""No UMTS item passes once an RRC message, or the message inside one, is tampered with."""

from dataclasses import replace

import pytest

from pytest_gsmconf.codec import rrc
from pytest_gsmconf.codec.message import Discriminator
from pytest_gsmconf.devices.reference import ReferenceDevice
from pytest_gsmconf.mobile import Parts
from pytest_gsmconf.mobile.rrc import RadioResourceControl
from pytest_gsmconf.report.results import Verdict
from pytest_gsmconf.simulator.engine.trace import Phase, Trace
from tests.verdicts.items import profile_named, run, told, whole_items
from tests.verdicts.sampling import pick
from tests.verdicts.tampering import Tamperer, Tampering, Way

CASES = list(dict.fromkeys(item.case for item in whole_items(profile_named(), "10")))
SAMPLE_OF_A_CASE = 2
REPEATED_BY_RULE = {
    rrc.RrcConnectionRequest.NAME: "TS 25.331 8.1.3: it is sent again at T300",
    rrc.CellUpdate.NAME: "TS 25.331 8.3.1.12: it is sent again at T302",
    rrc.RrcConnectionReleaseComplete.NAME: "TS 25.331 8.1.4: it is sent again at T308",
}


def versions_of_rrc(tamperer, message):
    has_transaction = isinstance(message, rrc.Transaction)
    ways = [Way.DROP, Way.REPEAT, *[Way.TYPE, Way.TI_VALUE] * has_transaction]
    match tamperer.way_for(message.NAME, *ways):
        case Way.DROP:
            return []
        case Way.REPEAT:
            return [message, message]
        case Way.TI_VALUE:
            return [replace(message, transaction=message.transaction ^ 1)]
        case Way.TYPE:
            same = isinstance(message, rrc.RadioBearerSetupComplete)
            other = rrc.SecurityModeComplete if same else rrc.RadioBearerSetupComplete
            return [other(transaction=message.transaction)]
    return [message]


def run_with(item, tamperer):
    class TamperedRrc(RadioResourceControl):
        count = 0

        def transmit(self, message):
            if not hasattr(message, "nas"):
                versions = versions_of_rrc(tamperer, message)
            else:
                if isinstance(message, rrc.InitialDirectTransfer):
                    self.count = 0
                tampered = tamperer.versions_of(message.nas)
                versions = [replace(message, nas=self.numbered(*each)) for each in tampered]
            for each in versions:
                super().transmit(each)

        def numbered(self, octets, new):
            """Numbered again, so that a gap in N(SD) gives no tampering away."""
            if octets[0] & 15 == Discriminator.RR:
                return octets
            self.count += new
            return bytes([octets[0], octets[1] & 0x3F | (self.count - 1) % 4 << 6]) + octets[2:]

    device = ReferenceDevice(Parts(rrc=TamperedRrc))
    return run(item, profile_named(), device, trace=Trace(on_step=tamperer.on_step))


def tamperings(case):
    item = whole_items(profile_named(), case)[0]
    result = run_with(item, tamperer := Tamperer())
    assert result.verdict is Verdict.PASS, f"without tampering, {told(result)}"
    return [Tampering(item, sent, way) for sent in tamperer.sent for way in sent.ways]


@pytest.mark.parametrize("case", CASES)
def test_tampered_message(case, count_outcome):
    wrong = []
    for each in pick(tamperings(case), "tampering", SAMPLE_OF_A_CASE):
        result = run_with(each.item, Tamperer(each))
        if result.verdict is Verdict.PASS:
            right = each.way in (Way.DROP, Way.REPEAT) and each.sent.name in REPEATED_BY_RULE
        else:
            right = result.verdict is Verdict.FAIL or each.sent.phase is not Phase.BODY
        count_outcome("pass, by TS 25.331" if result.verdict is Verdict.PASS else result.verdict)
        if not right:
            wrong.append(f"{each} gives {told(result)}")
    assert not wrong, "\n".join(wrong)
