# PyInstaller runs this file, and provides Analysis, PYZ, EXE, COLLECT, BUNDLE and the paths.
import sys
from pathlib import Path

from standalone import contents, notices, platforms
from workbench import __version__
from workbench.licences import SAVED_NOTICES

root, scripts, work = Path(SPECPATH).parent, Path(SPECPATH, "scripts"), Path(workpath)

analysis = Analysis(
    [str(scripts / "command.py"), str(scripts / "window.py")],
    pathex=[str(root), str(root / "workbench" / "tables" / "formats")],
    datas=[(str(root / folder), f"workbench/_bundled/{folder}") for folder in ("resources", "docs")],
    hooksconfig={"matplotlib": {"backends": ["qtagg", "agg", "pdf", "svg"]}},
    runtime_hooks=[str(scripts / "before_start.py")],
    excludes=contents.excluded_modules(),
)
binaries, data = contents.without_unused_files(list(analysis.binaries), list(analysis.datas))

found = notices.all_notices(binaries)
(work / platforms.LICENCES).write_text(notices.as_text(found), encoding="utf-8")
(work / SAVED_NOTICES).write_text(notices.as_json(found), encoding="utf-8")
data.append((f"workbench/_bundled/resources/{SAVED_NOTICES}", str(work / SAVED_NOTICES), "DATA"))

modules = PYZ(analysis.pure)
icon = str(platforms.draw_icon(root / "resources" / "icon.svg", work / "icon.png"))


def program(name, script, console):
    # The hook for matplotlib gives it an empty cache, so that every launch would search the fonts again.
    left_out = {"command", "window", "pyi_rth_mplconfig"} - {script}
    steps = [entry for entry in analysis.scripts if entry[0] not in left_out]
    own_icon = None if sys.platform == "linux" else icon
    return EXE(modules, steps, name=name, console=console, icon=own_icon, exclude_binaries=True, upx=False)


command, window = program("workbench", "command", console=True), program("workbench-window", "window", console=False)
# The last program decides whether macOS counts the app as one with windows.
folder = COLLECT(command, window, contents.without_debug_symbols(binaries, work), data, name="programs", upx=False)

if sys.platform == "darwin":
    # The first program is the one that Finder starts. Qt receives the files, so argv emulation stays off.
    BUNDLE(
        window,
        folder,
        name=f"{platforms.NAME}.app",
        icon=icon,
        version=__version__,
        bundle_identifier=platforms.IDENTIFIER,
        info_plist=platforms.info_plist(),
    )
