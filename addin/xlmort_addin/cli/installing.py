"""Commands that put the formulas into a spreadsheet program."""

from enum import StrEnum
from importlib import import_module
from pathlib import Path
from typing import Annotated, Any

import typer

from xlmort_addin.cli.output import say, say_list


class Host(StrEnum):
    excel = "excel"


HostOption = Annotated[Host, typer.Option(help="The spreadsheet program.")]
Folder = Annotated[Path | None, typer.Option(metavar="DIR", help="Use this folder, and leave the program alone.")]


def _module(host: Host, name: str) -> Any:
    return import_module(f"xlmort_addin.hosts.{host}.{name}")


def install(host: HostOption = Host.excel, to: Folder = None) -> None:
    """Build the add-in, and install it for this user."""
    written = _module(host, "installation").install(to)
    say("Wrote:")
    say_list([str(path) for path in written])
    if to is None:
        say('Restart the program, and try =ANNUITY_DUE("TRH-2010 F", 40, 0.0165, 5), which gives 4.8314.')
    else:
        say("Nothing was installed. On each computer that is to use it, run xlmort install.")


def uninstall(host: HostOption = Host.excel, to: Folder = None) -> None:
    """Remove the add-in and its settings."""
    removed = _module(host, "installation").uninstall(to)
    say("Removed:" if removed else "The add-in was not installed.")
    say_list([str(path) for path in removed])
