"""Check a life table's columns against each other, against their printed precision, and for kinks."""

from xlmort.life.audit.checks import audit
from xlmort.life.audit.printed import Finding, PrintedTable

__all__ = ["Finding", "PrintedTable", "audit"]
