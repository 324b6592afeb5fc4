"""The raw content of a file or of the clipboard."""

from dataclasses import dataclass, field
from pathlib import Path

from workbench.caching import cached_property
from workbench.errors import WorkbenchError
from workbench.tables import limits
from workbench.tables.formats.workbook import is_workbook, worksheets
from workbench.tables.formats.workbooks.worksheet import Worksheet

SUFFIXES = (".csv", ".tsv", ".txt", ".dat", ".prn", ".xlsx", ".xlsm", ".xlsb", ".xls", ".ods")


@dataclass(frozen=True, eq=False)
class Source:
    """The content decides how it is read; the file's extension is ignored."""

    name: str
    content: bytes = field(repr=False)
    pasted: bool = False

    @staticmethod
    def from_path(path: Path) -> "Source":
        try:
            if path.is_dir():
                raise WorkbenchError("This is a folder. Choose a file in it.")
            size = path.stat().st_size
            _require_size(size)
            with path.open("rb") as stream:
                content = stream.read(size or limits.MAX_BYTES + 1)  # a pipe declares no size
            _require_size(len(content))
        except FileNotFoundError as error:
            raise WorkbenchError("There is no such file. Check its name and folder.") from error
        except OSError as error:
            raise WorkbenchError(
                f"The file cannot be opened ({error.strerror}). Check that you may read it and no program locks it."
            ) from error
        return Source(path.stem.encode(errors="replace").decode(), content)

    @staticmethod
    def from_text(text: str, name: str = "Pasted data") -> "Source":
        _require_size(len(text))
        return Source(name, text.encode(errors="replace"), pasted=True)

    @property
    def is_workbook(self) -> bool:
        return not self.pasted and is_workbook(self.content)

    @cached_property
    def worksheets(self) -> dict[str, Worksheet]:
        """Unpacked once, however often the options change."""
        return worksheets(self.content)


def _require_size(size: int) -> None:
    if size > limits.MAX_BYTES:
        raise WorkbenchError(
            f"The table is larger than {limits.MAX_BYTES / 1e6:,.0f} MB, the most that can be read. "
            "Remove unused columns, or merge equal times into counts."
        )
