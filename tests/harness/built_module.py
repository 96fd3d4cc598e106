"""Imports the Python module from beside the program under test."""
import pathlib
import sys

import program

sys.path.insert(0, str(pathlib.Path(program.COPPICE).parent / "python"))
import coppice  # noqa: E402

try:
    import networkx
    import pandas
except ImportError as error:
    program.skip(f"This test needs {error.name}.")

__all__ = ["coppice", "networkx", "pandas"]
