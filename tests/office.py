"""A private LibreOffice with the extension installed, and a way to recalculate workbooks in it."""

import json
import shutil
import subprocess
from pathlib import Path

from support import needs, xlmort
from xlmort_addin.hosts.calc.installation import office_environment

DRIVER = Path(__file__).with_name("office_driver.py")
OFFICE_PYTHON = "/usr/bin/python3"


def private_profile(folder):
    """Environment variables that keep LibreOffice's settings and extensions in `folder`, also for root."""
    needs(shutil.which("soffice") and shutil.which("unopkg"), "LibreOffice is not installed")
    return {
        "UserInstallation": (folder / "profile").as_uri(),
        "UNO_SHARED_PACKAGES_CACHE": (folder / "shared").as_uri(),
    }


def installed(folder):
    profile = private_profile(folder)
    done = xlmort("install", "--host", "calc", env=profile)
    assert done.returncode == 0, done.stderr
    return profile


def run_in_office(profile, folder, jobs):
    """Each job's result. office_driver.py says what a job is."""
    (folder / "jobs.json").write_text(json.dumps(jobs))
    command = [OFFICE_PYTHON, "-I", DRIVER, folder / "jobs.json", folder / "results.json"]
    subprocess.run(command, env={**office_environment(), **profile}, check=True, timeout=500)
    return json.loads((folder / "results.json").read_text())
