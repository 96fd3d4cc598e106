#!/usr/bin/python3 -B
"""For every command, Python's rows are the command line's JSON."""
import json
import os
import subprocess
import unittest
import warnings

import program
from built_module import coppice

STUDY = """command = "multicast"
options = { network = "abilene", random-groups = 4 }
sweep = { scheme = ["p2mp", "bier"] }
"""

# The command line, and the same call. Those that need a plan come after the one that saves it.
CALLS = [
    ("network cost266 --edge-routers 40", ["cost266"], {"edge_routers": 40}),
    ("multicast nsfnet --edge-routers 20 --random-groups 9", ["nsfnet"], {"edge_routers": 20, "random_groups": 9}),
    ("multicast abilene --random-groups 9 --max-entries 0 --scheme p2mp --scheme iar:ar=50 --churn 3", ["abilene"],
     {"random_groups": 9, "max_entries": 0, "scheme": ["p2mp", "iar:ar=50"], "churn": 3}),
    ("multicast abilene --random-groups 9 --scheme auto --allow mpls --max-entries 4 --effort 0.01 --seed 5",
     ["abilene"], {"random_groups": 9, "scheme": "auto", "allow": "mpls", "max_entries": 4, "effort": 0.01, "seed": 5}),
    ("multicast abilene --random-groups 3 --scheme p2mp --protect link --plan plan.json", ["abilene"],
     {"random_groups": 3, "scheme": "p2mp", "protect": "link", "plan": "plan.json"}),
    ("labels abilene --php", ["abilene"], {"php": True}),
    ("labels abilene --method best --max-depth 3 --effort 0.001 --by router", ["abilene"],
     {"method": "best", "max_depth": 3, "effort": 0.001, "by": "router"}),
    ("lighttree nsfnet --random-groups 4 --group-size 5", ["nsfnet"], {"random_groups": 4, "group_size": 5}),
    ("groom six-node --wavelengths 2 --effort 0.001", ["six-node"], {"wavelengths": 2, "effort": 0.001}),
    ("signal amazon --mode dense", ["amazon"], {"mode": "dense"}),
    ("verify plan.json --by link", ["plan.json"], {"by": "link"}),
    ("trace plan.json g2 --fail Denver Seattle", ["plan.json", "g2"], {"fail": ("Denver", "Seattle")}),
    ("export plan.json --to dot --out plan.dot", ["plan.json"], {"to": "dot", "out": "plan.dot"}),
    ("study study.toml --out theirs", ["study.toml"], {"out": "ours"}),
    ("model strays:m=800", ["strays:m=800"], {}),
]


class Parity(program.InScratchFolder):
    def test_every_command_gives_the_same_rows_failures_and_warnings(self):
        self.assertEqual({line.split()[0] for line, _, _ in CALLS}, set(coppice._commands.COMMANDS))
        (self.folder / "study.toml").write_text(STUDY)
        command = os.path.abspath(program.COPPICE)
        self.addCleanup(os.chdir, os.getcwd())
        os.chdir(self.folder)
        for line, arguments, keywords in CALLS:
            with self.subTest(line), warnings.catch_warnings(record=True) as caught:
                warnings.simplefilter("always")
                theirs = subprocess.run([command, *line.split(), "--format", "json"], capture_output=True, text=True)
                ours = getattr(coppice, line.split()[0])(*arguments, **keywords)
                self.assertTrue(ours.rows)
                self.assertEqual(ours.rows, json.loads(theirs.stdout)["results"])
                self.assertEqual(theirs.returncode, 1 if ours.failures else 0)
                self.assertEqual(theirs.stderr.splitlines(), [f"warning: {each.message}" for each in caught]
                                 + [f"failed: {text}" for text in ours.failures])


if __name__ == "__main__":
    unittest.main()
