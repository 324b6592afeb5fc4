# PyInstaller runs this file, and provides Analysis, PYZ, EXE, COLLECT, BUNDLE and the paths.
import sys
from functools import partial
from pathlib import Path

from standalone import contents, notices, platforms
from workbench import __version__
from workbench.bundled import NAME
from workbench.licences import SAVED_NOTICES
from workbench.ui.pages.registry import PAGES

root, scripts, work = Path(SPECPATH).parent, Path(SPECPATH, "scripts"), Path(workpath)

analysis = Analysis(
    [str(scripts / "start.py")],
    pathex=[str(root), str(root / "workbench" / "tables" / "formats")],
    datas=[(str(root / folder), f"workbench/_bundled/{folder}") for folder in ("resources", "docs")],
    hiddenimports=[page.module for page in PAGES.values()],  # the registry loads them by name
    hooksconfig={"matplotlib": {"backends": ["qtagg", "agg", "pdf", "svg"]}},
    runtime_hooks=[str(scripts / "before_start.py")],
    excludes=contents.excluded_modules(),
    module_collection_mode={"fpdf": "pyc"},  # as separate files, since its licence lets a user replace it
    optimize=2,  # drops the docstrings
)
files = contents.without_unused([*analysis.binaries, *analysis.datas])

found = notices.all_notices(files)
(work / platforms.LICENCES).write_text(notices.as_text(found), encoding="utf-8")
(work / SAVED_NOTICES).write_text(notices.as_json(found), encoding="utf-8")
files.append((f"workbench/_bundled/resources/{SAVED_NOTICES}", str(work / SAVED_NOTICES), "DATA"))

# PyInstaller's hook gives matplotlib an empty cache, so that every launch would search the fonts again.
steps = [entry for entry in analysis.scripts if entry[0] != "pyi_rth_mplconfig"]
as_python_oo = [("O", None, "OPTION")] * 2  # so that libraries know that the docstrings are gone
program = partial(EXE, PYZ(analysis.pure), steps, as_python_oo, exclude_binaries=True, upx=False)

if sys.platform == "linux":  # a program needs no special form to do without a console, so the second is a link
    COLLECT(program(name="workbench"), files, name="programs", upx=False)
else:
    icon = str(platforms.draw_icon(root / "resources" / "icon.svg", work / "icon.png"))
    command = program(name="workbench", console=True, icon=icon)
    window = program(name="workbench-window", console=False, icon=icon)
    # The last program decides whether macOS counts the app as one with windows.
    folder = COLLECT(command, window, files, name="programs", upx=False)

if sys.platform == "darwin":
    # The first program is the one that Finder starts. Qt receives the files, so argv emulation stays off.
    BUNDLE(
        window,
        folder,
        name=f"{NAME}.app",
        icon=icon,
        version=__version__,
        bundle_identifier=platforms.IDENTIFIER,
        info_plist=platforms.info_plist(),
    )
