"""Serves HTTP from the ClickHouse engine that chdb installs. Run by clickhouse.js.

Python only makes the call: the engine rejects the stack that Node's foreign-function libraries use.
"""
import ctypes
import sys

library, *arguments = sys.argv[1:]
argv = [text.encode() for text in ["clickhouse", *arguments]]
engine = ctypes.CDLL(library)
engine.chdb_query_cmdline.restype = ctypes.c_void_p
engine.chdb_result_error.restype = ctypes.c_char_p
engine.chdb_result_error.argtypes = [ctypes.c_void_p]
result = engine.chdb_query_cmdline(len(argv), (ctypes.c_char_p * len(argv))(*argv))
error = engine.chdb_result_error(result) if result else None
sys.exit(error.decode() if error else "ClickHouse stopped")
