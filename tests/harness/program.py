"""What the tests that are Python scripts share. The first argument is the program to test."""
import csv
import json
import os
import pathlib
import shutil
import subprocess
import sys
import tempfile
import unittest

COPPICE = sys.argv.pop(1)


def skip(reason):
    print(reason)
    sys.exit(1 if os.environ.get("COPPICE_NO_SKIPS") else 77)


def need(*programs):
    for program in programs:
        if not shutil.which(program):
            skip(f"This test needs {program}.")


class InScratchFolder(unittest.TestCase):
    def setUp(self):
        self.folder = pathlib.Path(tempfile.mkdtemp())
        self.addCleanup(shutil.rmtree, self.folder)

    def output(self, *command, **options):
        return subprocess.check_output(command, cwd=self.folder, text=True, **options)

    def rows(self, command, *more):
        return json.loads(self.output(COPPICE, *command.split(), *more, "--format", "json"))["results"]

    def table(self, name):
        with open(self.folder / name, newline="") as file:
            return list(csv.DictReader(file))

    def write_grid(self, side):
        """grid.csv, whose routers are named by row and column. Many of its shortest paths tie."""
        links = [f"n{i}{j},n{i}{j + 1}\nn{j}{i},n{j + 1}{i}\n" for i in range(side) for j in range(side - 1)]
        (self.folder / "grid.csv").write_text("source,target\n" + "".join(links))
