"""What Windows and macOS are told about the programs."""

import platform
import sys
from pathlib import Path

from workbench import __version__
from workbench.bundled import NAME
from workbench.storage.project_file import SUFFIX

IDENTIFIER = "org.probability-workbench.workbench"
LICENCES = "THIRD-PARTY-LICENCES.txt"


def folder_name() -> str:
    system = {"win32": "windows", "darwin": "macos"}.get(sys.platform, sys.platform)
    return f"probability-workbench-{__version__}-{system}-{platform.machine().lower()}"


def info_plist() -> dict[str, object]:
    """Makes Finder open projects with the app, and lets data files be dropped on its icon."""
    project_type, project_name = f"{IDENTIFIER}.project", f"{NAME} project"
    return {
        "NSHighResolutionCapable": True,
        "UTExportedTypeDeclarations": [
            {
                "UTTypeIdentifier": project_type,
                "UTTypeDescription": project_name,
                "UTTypeConformsTo": ["public.data", "public.content"],
                "UTTypeTagSpecification": {"public.filename-extension": [SUFFIX.lstrip(".")]},
            }
        ],
        "CFBundleDocumentTypes": [
            {
                "CFBundleTypeName": project_name,
                "CFBundleTypeRole": "Editor",
                "LSHandlerRank": "Owner",
                "LSItemContentTypes": [project_type],
            },
            {
                "CFBundleTypeName": "Life data",
                "CFBundleTypeRole": "Viewer",
                "LSHandlerRank": "Alternate",
                "LSItemContentTypes": ["public.plain-text", "public.delimited-values-text", "public.spreadsheet"],
            },
        ],
    }


def draw_icon(svg: Path, png: Path) -> Path:
    """PyInstaller turns the PNG into the .ico or .icns that the platform wants."""
    from PySide6.QtCore import QSize
    from PySide6.QtGui import QImageReader

    reader = QImageReader(str(svg))
    reader.setScaledSize(QSize(1024, 1024))
    if not reader.read().save(str(png)):
        raise OSError(f"{svg} could not be drawn: {reader.errorString()}")
    return png
