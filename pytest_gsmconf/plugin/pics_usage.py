"""Checks the PICS and the PIXIT against the collected cases and their modules' declarations."""

import re
from collections.abc import Iterator
from types import CodeType

import pytest

from ..pics import PicsError, Profile, own
from ..pics.catalogue import ITEMS
from ..pics.mnemonics import check_mnemonic, identifier, proformas
from ..pics.usage import Usage, usage_of

USAGE = pytest.StashKey[Usage]()


def register(config: pytest.Config, profile: Profile) -> None:
    def add_marker(mnemonic: str) -> None:
        config.addinivalue_line("markers", f"{mnemonic}: the case's condition names this PICS item")

    # They would bury the rest of what --markers prints.
    others = [*proformas().by_mnemonic, *proformas().printed.values()]
    for mnemonic in (*own.ITEMS, *(() if config.option.markers else others)):
        if mnemonic not in ITEMS:
            add_marker(mnemonic)
    own.item_listeners.append(add_marker)
    config.add_cleanup(lambda: own.item_listeners.remove(add_marker))
    config.pluginmanager.register(_Check(profile), "gsmconf-pics")


class _Check:
    def __init__(self, profile: Profile) -> None:
        self._profile = profile

    @pytest.hookimpl(trylast=True)
    def pytest_collection_modifyitems(
        self, config: pytest.Config, items: list[pytest.Item]
    ) -> None:
        option = "-m"
        try:
            for name in filter(own.is_own_item, re.findall(r"\w+", config.option.markexpr or "")):
                check_mnemonic(name)
            option = "--gsm-pics"
            needed = {mnemonic for item in items for mnemonic in _needed(item)}
            if any(hasattr(item, "gsm_identity") for item in items):
                config.stash[USAGE] = usage_of(self._profile, needed)
        except PicsError as error:
            # As a collection error it reaches the user from a worker of xdist, too.
            report = pytest.CollectReport(option, "failed", str(error), [])
            config.hook.pytest_collectreport(report=report)
            config.hook.pytest_deselected(items=list(items))
            items.clear()


def _needed(item: pytest.Item) -> Iterator[str]:
    """The items in a case's conditions, and those that its function names."""
    # At the top, this would wake the plugin in a controller of xdist that is only to report.
    from .selection import CASE_ITEM

    if found := item.stash.get(CASE_ITEM, None):
        for condition in found.conditions:
            yield from condition.mnemonics
        if code := getattr(getattr(item, "function", None), "__code__", None):
            names = map(identifier, _texts(code))
            yield from (n for n in names if n in own.ITEMS or n in proformas().by_mnemonic)


def _texts(code: CodeType) -> Iterator[str]:
    for constant in code.co_consts:
        if isinstance(constant, str):
            yield constant
        elif isinstance(constant, CodeType):
            yield from _texts(constant)
