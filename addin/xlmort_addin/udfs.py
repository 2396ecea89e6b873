"""Every formula as an xlwings user-defined function. To use stock xlwings, name this module under UDF Modules."""

from xlmort_addin.hosts.excel.functions import user_defined_functions

globals().update(user_defined_functions())
