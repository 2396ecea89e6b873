"""Add the extension to LibreOffice with its own tool, unopkg, and take it out again."""

import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from xlmort.errors import InputError
from xlmort_addin.files import remove_files, write_file
from xlmort_addin.hosts.calc.extension import FILE_NAME, IDENTIFIER, build_extension

_USUAL_FOLDERS = ("/Applications/LibreOffice.app/Contents/MacOS", r"C:\Program Files\LibreOffice\program")


def program(name: str) -> str:
    found = shutil.which(name, path=os.pathsep.join([os.environ.get("PATH", ""), *_USUAL_FOLDERS]))
    if found is None:
        raise InputError(
            f"LibreOffice's program {name} is not found. Install LibreOffice, or add its program folder to PATH."
        )
    return found


def office_environment() -> dict[str, str]:
    """LibreOffice takes its Python's home from the first python3 on PATH, so ours must not come first."""
    kept = {key: value for key, value in os.environ.items() if key not in ("PYTHONHOME", "PYTHONPATH", "VIRTUAL_ENV")}
    return kept if sys.platform == "win32" else {**kept, "PATH": "/usr/bin:/bin:" + kept.get("PATH", "")}


def unopkg(action: str, *arguments: str) -> subprocess.CompletedProcess[str]:
    """For this user; but unopkg lets root install only for everybody."""
    scope = ["--shared"] if sys.platform != "win32" and os.geteuid() == 0 else []
    command = [program("unopkg"), action, *scope, *arguments]
    try:
        return subprocess.run(
            command,
            capture_output=True,
            text=True,
            errors="replace",
            stdin=subprocess.DEVNULL,
            env=office_environment(),
            timeout=300,
        )
    except subprocess.TimeoutExpired:
        raise InputError("LibreOffice's unopkg does not answer. Close LibreOffice, and try again.") from None


def _change(action: str, *arguments: str) -> None:
    done = unopkg(action, *arguments)
    if done.returncode:
        said = " ".join((done.stderr + done.stdout).split())[:400]
        raise InputError(
            f"LibreOffice refused ({said}). Close it, and try again. On Debian or Ubuntu it needs python3-uno."
        )


def is_installed() -> bool:
    return unopkg("list", IDENTIFIER).returncode == 0


def install(folder: Path | None = None) -> list[str]:
    """Install, or only build the extension file into `folder`. Says what was written."""
    if folder is not None:
        write_file(folder / FILE_NAME, build_extension())
        return [str(folder / FILE_NAME)]
    with tempfile.TemporaryDirectory() as temporary:
        _change("add", "--force", *install(Path(temporary)))
    return [f"the LibreOffice extension {IDENTIFIER}"]


def uninstall(folder: Path | None = None) -> list[str]:
    if folder is not None:
        return [str(path) for path in remove_files([folder / FILE_NAME])]
    if not is_installed():
        return []
    _change("remove", IDENTIFIER)
    return [f"the LibreOffice extension {IDENTIFIER}"]


def launch(book: Path) -> None:
    quiet = subprocess.DEVNULL
    subprocess.Popen(
        [program("soffice"), "--calc", book.resolve().as_uri()],
        stdin=quiet,
        stdout=quiet,
        stderr=quiet,
        start_new_session=True,
        env=office_environment(),
    )
