"""Asks before the program claims its file type, or gives it up."""

from PySide6.QtWidgets import QWidget

from workbench.errors import WorkbenchError
from workbench.storage.project_file import SUFFIX
from workbench.ui.desktop.association import association
from workbench.ui.dialogs.file_dialogs import reporting
from workbench.ui.widgets.basic import ask


def offer_association(window: QWidget) -> str:
    """Returns what was done, for the status bar."""
    claim = association()
    question = f"Open {SUFFIX} files with this copy of the program when they are double-clicked?\n\n{claim.effect}"
    removal = ["&Remove association"] if claim.exists() else []
    answer = ask(window, "Associate project files", question, "&Associate", *removal, "Cancel")
    with reporting(window, "The association was not changed"):
        try:
            if answer == "&Associate":
                claim.add()
                return f"{SUFFIX} files are associated with this program. Associate them again if you move it."
            if answer in removal:
                claim.remove()
                return f"{SUFFIX} files are no longer associated with this program."
        except OSError as error:
            raise WorkbenchError(
                f"The system refused the change ({error.strerror}). "
                "Right-click a project instead, and choose workbench-window under Open with."
            ) from error
    return ""
