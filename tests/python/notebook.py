#!/usr/bin/python3 -B
"""The example notebook runs in a real kernel, and so does the Python of the README and the manual."""
import os
import pathlib
import re
import sys
import unittest

import program

try:
    import nbclient
    import nbformat
except ImportError:
    program.skip("This test needs python3-nbclient and python3-ipykernel.")

os.environ["PYTHONPATH"] = str(pathlib.Path(program.COPPICE).parent / "python")
ROOT = pathlib.Path.cwd()
NOTEBOOK = ROOT / "examples/state_against_bandwidth.ipynb"


def python_of(page):
    return "".join(re.findall(r"^```python\n(.*?)^```$", (ROOT / page).read_text(), re.DOTALL | re.MULTILINE))


class Examples(program.InScratchFolder):
    def test_the_notebook_shows_a_table_and_a_plot(self):
        for name in ["IPYTHONDIR", "JUPYTER_DATA_DIR", "JUPYTER_RUNTIME_DIR"]:
            os.environ[name] = str(self.folder / name)
        # Debian's description of the kernel names whichever Python is first on the path.
        os.environ["PATH"] = os.path.dirname(sys.executable) + os.pathsep + os.environ["PATH"]
        notebook = nbformat.read(NOTEBOOK, as_version=4)
        nbclient.execute(notebook, cwd=self.folder)
        outputs = [output for cell in notebook.cells for output in cell.get("outputs", [])]
        shown = [output.get("data", {}) for output in outputs]
        self.assertTrue(any("<table" in data.get("text/html", "") and "bier" in data["text/html"] for data in shown))
        self.assertTrue(any("image/png" in data for data in shown))

    def test_the_readme_shows_lines_of_the_notebook(self):
        cells = nbformat.read(NOTEBOOK, as_version=4).cells
        lines = python_of("README.md").splitlines()
        self.assertEqual(len(lines), 5)
        self.assertLessEqual(set(lines), {line for cell in cells for line in cell.source.splitlines()})

    def test_the_pages_run(self):
        for page in ["README.md", "docs/python.md"]:
            self.assertIn("coppice.multicast(", python_of(page))
            self.output(sys.executable, "-B", "-c", python_of(page))


unittest.main()
