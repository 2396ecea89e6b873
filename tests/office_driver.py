"""Run in the system's Python, which has the UNO bridge: open workbooks in LibreOffice, and report their cells.

A job has a `path`, or none for a new workbook; formulas to `enter` in its first sheet, by cell or array; perhaps the
`null_year` of its dates; and perhaps a path to `save` to. An error value is reported as null.
"""

import json
import os
import subprocess
import sys
import time
from pathlib import Path

import uno
from com.sun.star.beans import PropertyValue
from com.sun.star.connection import NoConnectException


def connect(pipe):
    local = uno.getComponentContext()
    resolver = local.ServiceManager.createInstanceWithContext("com.sun.star.bridge.UnoUrlResolver", local)
    for _ in range(600):
        try:
            context = resolver.resolve(f"uno:{pipe};StarOffice.ComponentContext")
            return context.ServiceManager.createInstanceWithContext("com.sun.star.frame.Desktop", context)
        except NoConnectException:
            time.sleep(0.1)
    raise TimeoutError("LibreOffice did not start")


def run(desktop, job):
    url = Path(job["path"]).as_uri() if "path" in job else "private:factory/scalc"
    document = desktop.loadComponentFromURL(url, "_blank", 0, (PropertyValue(Name="Hidden", Value=True),))
    if "null_year" in job:
        document.NullDate = uno.createUnoStruct("com.sun.star.util.Date", 1, 1, job["null_year"])
    for address, formula in job.get("enter", {}).items():
        cells = document.Sheets[0].getCellRangeByName(address)
        if ":" in address:
            cells.setArrayFormula(formula)
        else:
            cells.setPropertyValue("FormulaLocal", formula)
    if job.get("calculate", True):
        document.calculateAll()
    sheets = {}
    for sheet in document.Sheets:
        cursor = sheet.createCursor()
        cursor.gotoEndOfUsedArea(True)
        sheets[sheet.Name] = cursor.getDataArray() if cursor.RangeAddress.StartRow == 0 else ()
    shown = {
        cell: document.Sheets[0].getCellRangeByName(cell).String for cell in job.get("enter", {}) if ":" not in cell
    }
    if "save" in job:
        document.storeToURL(
            Path(job["save"]).as_uri(), (PropertyValue(Name="FilterName", Value="Calc MS Excel 2007 XML"),)
        )
    document.close(True)
    return {"sheets": sheets, "shown": shown}


def main():
    pipe = f"pipe,name=xlmort{os.getpid()};urp"
    office = subprocess.Popen(["soffice", "--headless", "--norestore", f"--accept={pipe};"])
    desktop = connect(pipe)
    try:
        Path(sys.argv[2]).write_text(
            json.dumps([run(desktop, job) for job in json.loads(Path(sys.argv[1]).read_text())])
        )
    finally:
        desktop.terminate()
        office.wait(60)


if __name__ == "__main__":
    main()
