"""The sheets of a workbook. The library for a format is loaded only to read one."""

import io
import warnings
import zipfile
from collections.abc import Callable

from ..content import OLE
from ..errors import PicsError
from ..text import plain
from .grid import Budget, Grid
from .sheets import Sheet

MAX_UNPACKED_BYTES = 50_000_000
_ENCRYPTED = "EncryptedPackage".encode("utf-16-le")

Wanted = Callable[[str], bool]


def read_workbook(content: bytes, file: str, wanted: Wanted) -> list[Sheet]:
    """A sheet whose name is not `wanted` is returned without rows."""
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about styles and extensions that openpyxl drops
            grids = _reader(content, file)(content, Budget(file), lambda name: wanted(plain(name)))
    except PicsError:
        raise
    except Exception as error:  # the libraries have no one error type for a damaged file
        if "encrypted" in str(error):
            raise _locked(file) from None
        kind = ".xls" if content.startswith(OLE) else ".ods" if file.endswith(".ods") else ".xlsx"
        raise PicsError(
            f"{file}: not a readable {kind} workbook ({error!s:.100}); save it as .xlsx or CSV"
        ) from None
    return [grid.as_seen() for grid in grids]


def _reader(content: bytes, file: str) -> Callable[[bytes, Budget, Wanted], list[Grid]]:
    if content.startswith(OLE):
        if _ENCRYPTED in content:
            raise _locked(file)
        from .workbook_xls import read_xls

        return read_xls
    # zipfile never unpacks more than the size that a member declares.
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        if sum(member.file_size for member in archive.infolist()) > MAX_UNPACKED_BYTES:
            limit = MAX_UNPACKED_BYTES // 1_000_000
            raise PicsError(f"{file}: a workbook may unpack to {limit} MB at most")
        names = archive.namelist()
        manifest = "META-INF/manifest.xml"
        if manifest in names and b"encryption-data" in archive.read(manifest):
            raise _locked(file)
    if "xl/workbook.bin" in names:
        raise PicsError(f"{file}: an .xlsb workbook cannot be read; save it as .xlsx or CSV")
    if "content.xml" in names:
        from .workbook_ods import read_ods

        return read_ods
    from .workbook_xlsx import read_xlsx

    return read_xlsx


def _locked(file: str) -> PicsError:
    return PicsError(f"{file}: the workbook has a password; save it as .xlsx without a password")
