"""Check a LibreOffice installation."""

import sys

from xlmort import __version__
from xlmort.errors import InputError
from xlmort_addin.hosts.calc.extension import IDENTIFIER, describe_build
from xlmort_addin.hosts.calc.installation import program, unopkg
from xlmort_addin.hosts.checks import Check, check_interpreter

_INSTALL = "xlmort install --host calc"
_REINSTALL = f"Close LibreOffice, and run {_INSTALL}."


def diagnose() -> list[Check]:
    checks = [check_interpreter(sys.executable, _INSTALL)]
    try:
        checks.append(Check("LibreOffice", f"found at {program('soffice')}."))
        listing = unopkg("list", IDENTIFIER)
    except InputError as error:
        return [*checks, Check("LibreOffice", "cannot be used.", str(error))]
    if listing.returncode:
        return [*checks, Check("Extension", "is not installed.", _REINSTALL)]
    if "is registered: no" in listing.stdout:
        remedy = f"Turn it on under Tools > Extensions. On Debian or Ubuntu, install python3-uno. Or run {_INSTALL}."
        return [*checks, Check("Extension", "is installed, but not active.", remedy)]
    checks.append(Check("Extension", "is installed and active."))
    if describe_build() not in listing.stdout:
        return [
            *checks,
            Check("Settings", "the extension was built for another Python or another version.", _REINSTALL),
        ]
    return [*checks, Check("Settings", f"the extension starts this Python, and has the formulas of {__version__}.")]
