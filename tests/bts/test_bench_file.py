"""Device files that name BTSs, and what `gsmconf list` foresees from them."""

import pytest

from pytest_gsmconf.devices.abis.bench_file import read_benches
from pytest_gsmconf.devices.base import DeviceError
from pytest_gsmconf.devices.device_file.reading import read_document
from pytest_gsmconf.devices.loading import load_device
from pytest_gsmconf.pics import load_profile
from tests.runner import ROOT, run_gsmconf

AT = '[mmi]\nkind = "at"\nport = "/dev/ttyUSB2"\n'
REFERENCE = '[mmi]\nkind = "reference"\n'


def written(folder, text):
    (path := folder / "bench.toml").write_text(text)
    return str(path)


@pytest.mark.parametrize("name", ["device", "handset", "osmocombb"])
def test_example_opens(name):
    assert load_device(str(ROOT / f"examples/abis/{name}.toml")).dry_run(load_profile("full"))


def test_bench_inherits_what_it_does_not_say(tmp_path):
    text = f"""{AT}baudrate = 9600
        [[bts]]
        unit_id = "1801/0"
        arfcns = [20, 30]
        [[bench]]
        [[bench]]
        listen = "127.0.41.1"
        mmi.port = "/dev/ttyUSB6"
        bts = [{{ address = "127.0.41.2", version = "1.11.0" }}]
    """
    path = written(tmp_path, text)
    first, second = read_benches(read_document(path, path), tmp_path)
    assert (first.abis.address, second.abis.address) == ("127.0.0.1", "127.0.41.1")
    assert (first.abis.btss[0].unit_id, first.abis.btss[0].carriers) == ((1801, 0), 2)
    assert (second.abis.btss[0].unit_id, second.abis.btss[0].version) == ((1, 0), (1, 11))
    assert second.wiring.mmi_settings == {"port": "/dev/ttyUSB6", "baudrate": 9600}
    device = load_device(path)
    assert (device.benches, device.shareable, device.restartable) == (2, True, False)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (f'listen = "0.0.0.0"\n{AT}[[bts]]', "listen: 0.0.0.0 is not the address of one host"),
        (f'{AT}[[bts]]\naddress = "bts.lab"', "BTS 1: 'bts.lab' is no IPv4 address"),
        (f"{AT}[[bts]]\n[[bts]]\nunit_id = 7", "BTS 2: unit_id is 7, but must be a text such as"),
        (f'{AT}[[bts]]\n[[bts]]\nunit_id = "1/0"', "two BTSs have the same address and unit id"),
        (f"{AT}[[bts]]\ncarriers = 2\narfcns = [20]", "needs 2 different ARFCNs"),
        (f"{AT}[[bts]]\nlevel = -50", "the level is -50, and must be from 0 to 120"),
        (f"{AT}[[bts]]\ncarriers = true", "must be a whole number"),
        (f"{AT}[[bts]]\nversion = 1.10", 'must be a text such as "1.5"'),
        (f"{AT}[[bts]]\narfcn = 20", "arfcns"),
        (f'{AT}[[bts]]\nlisten = "127.0.0.1"', "listen belongs at the top of the file"),
        (f'{AT}[[bts]]\ncommand = ["bts", "{{lisen}}"]', "placeholder"),
        (f"{AT}[[bts]]\n[[bench]]\n[[bench]]", "two benches listen on 127.0.0.1"),
        (f"{AT}[[bench]]", "bench 1: at least one [[bts]] is needed"),
        (f"{AT}[[bts]]\n[[programs]]", "program 1: command names no program"),
        (f'{AT}[[bts]]\n[files]\n"../a" = ""', 'must be a "file name"'),
        (f'socket = "s"\n{AT}[[bts]]', "socket does not go with [[bts]]"),
        (f'listen = "127.0.0.1"\nsocket = "s"\n{AT}', "listen goes with [[bts]]"),
        (AT + "[[bts]]\n" * 9, "8 times at most"),
        (f'{REFERENCE}[[bts]]\naddress = "127.0.0.1"', "whose bench sets itself up"),
        ("[[bts]]", "[mmi] needs a kind"),
    ],
)
def test_mistake_is_named(tmp_path, text, words):
    with pytest.raises(DeviceError) as raised:
        load_device(written(tmp_path, text))
    assert words in str(raised.value)


def test_list_foresees_the_limits_without_a_bts(tmp_path):
    path = written(tmp_path, '[mmi]\nkind = "operator"\n[[bts]]\nversion = "1.5"\n')
    cases = ["26.8.1.2.6.3", "26.8.1.4.3", "26.8.1.4.5.1", "26.14.1.4"]
    done = run_gsmconf("list", "--gsm-device", path, *(f"--gsm-case={each}" for each in cases))
    assert done.status == 0, done.text
    told = {
        part.split()[0]: part for part in done.stdout.replace("\n    ", " ").splitlines() if part
    }
    assert "inconclusive" not in told["26.8.1.2.6.3"]
    assert "not seen: steps 6, 7, 8, 9, as the BTS reports one access" in told["26.8.1.4.3.1"]
    assert "2 cells need as many BTSs" in told["26.8.1.4.3.2"]
    assert "no data channels" in told["26.8.1.4.5.1"]
    assert "no group calls" in told["26.14.1.4"]


def test_arfcn_outside_the_band_is_refused_before_the_run(tmp_path):
    device = load_device(written(tmp_path, f"{AT}[[bts]]\narfcns = [20]"))
    with pytest.raises(DeviceError, match="ARFCN 20, and the band under test is 1800"):
        device.check(load_profile("speech-only"), 1)
