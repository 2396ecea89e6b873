"""Put the add-in into the user's XLSTART folder, with settings that name this Python, and take both out again."""

import ctypes
import os
import sys
from importlib.metadata import distribution
from pathlib import Path

from xlmort.errors import InputError
from xlmort_addin.files import remove_files, write_file
from xlmort_addin.hosts.excel.xlam import FILE_NAME, build_xlam

SETTINGS_FORMAT = "1"


def roaming_folder() -> Path:
    if not os.environ.get("APPDATA"):
        raise InputError(
            "Excel runs these formulas on Windows only. Here, use --host calc for LibreOffice, "
            "or --to DIR to build the add-in file alone."
        )
    return Path(os.environ["APPDATA"])


def addin_path() -> Path:
    return roaming_folder() / "Microsoft" / "Excel" / "XLSTART" / FILE_NAME


def settings_path() -> Path:
    return roaming_folder() / "xlmort" / "excel.conf"


def library_folder() -> Path:
    """Where pip put xlwings' DLLs."""
    libraries = [file for file in distribution("xlwings").files or () if file.suffix == ".dll"]
    return Path(str(libraries[0].locate())).resolve().parent if libraries else Path(sys.prefix)


def install(folder: Path | None = None) -> list[Path]:
    """Install for this user, or only build the add-in file into `folder`. Gives the files written."""
    if folder is not None:
        write_file(folder / FILE_NAME, build_xlam())
        return [folder / FILE_NAME]
    write_file(addin_path(), build_xlam())
    settings = {
        "format": SETTINGS_FORMAT,
        "interpreter": _launchable(sys.executable),
        "library_folder": library_folder(),
    }
    write_file(settings_path(), "".join(f"{key}={value}\r\n" for key, value in settings.items()).encode("utf-16"))
    return [addin_path(), settings_path()]


def uninstall(folder: Path | None = None) -> list[Path]:
    """Gives the files removed."""
    return remove_files([addin_path(), settings_path()] if folder is None else [folder / FILE_NAME])


def _launchable(path: str) -> str:
    """xlwings starts Python through the system's code page, so a path with other letters needs its short form."""
    if sys.platform == "win32" and not path.isascii():
        short = ctypes.create_unicode_buffer(1024)
        if ctypes.windll.kernel32.GetShortPathNameW(path, short, len(short)):
            return short.value
    return path
