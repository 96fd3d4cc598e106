#!/usr/bin/python3 -B
"""The module's functions, results and plans; what it does with bad input and Ctrl-C; and its stubs."""
import html.parser
import inspect
import os
import pathlib
import pickle
import re
import signal
import sys
import threading
import unittest
import warnings

import program

BUILT = pathlib.Path(program.COPPICE).parent / "python"
sys.path.insert(0, str(BUILT))
import coppice  # noqa: E402

COMMANDS = [name for name in coppice.__all__ if name.islower() and name != "load_plan"]
SMALL = {"network": "abilene", "random_groups": 5}


class Functions(program.InScratchFolder):
    def test_every_flag_is_a_keyword_with_help(self):
        listed = re.findall(r"^  ([a-z]+) +[a-z]", self.output(program.COPPICE, "--help").split("Examples")[0], re.M)
        self.assertCountEqual(COMMANDS, listed)
        for name in COMMANDS:
            function = getattr(coppice, name)
            flags = re.findall(r"^  --([a-z-]+)", self.output(program.COPPICE, name, "--help"), re.M)
            keywords = [each.name for each in inspect.signature(function).parameters.values()
                        if each.kind == each.KEYWORD_ONLY]
            self.assertCountEqual([flag.replace("-", "_") for flag in flags if flag != "format"] + ["progress"],
                                  keywords)
            for keyword in keywords:
                self.assertIn(f"\n{keyword}\n    ", function.__doc__)

    def test_values_are_taken_as_python_writes_them(self):
        rows = self.rows("labels abilene --method merge --php --capacity 2500 --fail Denver Seattle --seed 7")
        for pairs in [("Denver", "Seattle"), ["Denver", "Seattle"], [("Denver", "Seattle")]]:
            self.assertEqual(rows, coppice.labels("abilene", method="merge", php=True, capacity=2.5e3, fail=pairs,
                                                  seed=7.0, each_failure=False, demands=None).rows)

    def test_bad_input_raises(self):
        for keywords in [{"max_entries": -1}, {"max_entries": 1.5}, {"max_entries": 10 ** 5000}, {"seed": True},
                         {"effort": float("nan")}, {"scheme": "bire"}, {"fail": ("Denver",)}, {"by": ["flow"]},
                         {"plan": 3}, {"plan": "a\0b"}, {"background": 3.5}, {"progress": "yes"},
                         {"background": coppice.network("abilene")}, {"scheme": "\ud800"}, {"network": None},
                         {"network": b"\xff"}, {"network": self.folder}, {"each_failure": "perhaps"}]:
            with self.subTest(list(keywords)), self.assertRaises(coppice.InputError):
                coppice.multicast(**{**SMALL, **keywords})
        with self.assertRaisesRegex(TypeError, "max_entry"):
            coppice.multicast("abilene", max_entry=3)
        with self.assertRaisesRegex(ValueError, "nsfnet") as caught:
            coppice.network("nsfnte")
        self.assertEqual(pickle.loads(pickle.dumps(caught.exception)).hint, caught.exception.hint)

    def test_a_warning_names_the_callers_line(self):
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always")
            coppice.multicast(**SMALL, scheme="p2mp", allow="mpls")
        self.assertEqual([(each.category, each.filename) for each in caught], [(coppice.InputWarning, __file__)])

    def test_a_limit_that_is_not_met_is_a_failure(self):
        self.assertIn("p2mp does not fit", coppice.multicast(**SMALL, scheme="p2mp", max_entries=0).failures[0])

    def test_the_stubs_match(self):
        self.output(sys.executable, "-B", "-m", "mypy.stubtest", "coppice", "--allowlist", self.allowlist(),
                    env={**os.environ, "PYTHONPATH": str(BUILT), "MYPYPATH": str(BUILT)})

    def allowlist(self):
        """pybind11's classes have its metaclass and constructor, and the other private modules have no stubs."""
        (self.folder / "allowed.txt").write_text(r"coppice\._(core\.[A-Z]\w+(\.__init__)?|(?!core)[a-z]+\..*)")
        return "allowed.txt"


class Results(program.InScratchFolder):
    def test_a_plan_is_saved_loaded_traced_verified_and_exported(self):
        plan = coppice.multicast(**SMALL, scheme=["p2mp", "iar:ar=50"]).plans["iar:ar=50"]
        self.rows("multicast abilene --random-groups 5 --scheme iar:ar=50 --plan theirs.json")
        plan.save(self.folder / "ours.json")
        self.assertEqual((self.folder / "ours.json").read_text(), (self.folder / "theirs.json").read_text())
        self.rows("export theirs.json --to pcap --out theirs.pcap")
        for each in [plan, coppice.load_plan(self.folder / "theirs.json")]:
            self.assertEqual(each.verify(by="router").rows, self.rows("verify theirs.json --by router"))
            self.assertEqual(each.trace("g2").rows, self.rows("trace theirs.json g2"))
            each.export("pcap", self.folder / "ours.pcap")
            self.assertEqual((self.folder / "ours.pcap").read_bytes(), (self.folder / "theirs.pcap").read_bytes())

    def test_plans_keep_their_names_when_rows_move(self):
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            result = coppice.groom("six-node", random_demands=8, wavelengths=1, plan=self.folder / "best.json")
        self.assertEqual([(name, plan.verify().rows[0]["virtual_hops"]) for name, plan in result.plans.items()],
                         [(f"{row['architecture']} {row['method']}", row["virtual_hops"]) for row in result.rows])

    def test_a_report_is_that_of_the_flag(self):
        for command, result in [("multicast abilene --random-groups 5 --scheme p2mp --protect link",
                                 coppice.multicast(**SMALL, scheme="p2mp", protect="link")),
                                ("signal amazon", coppice.signal("amazon"))]:
            self.rows(command + " --report theirs.html")
            result.report(self.folder / "ours.html")
            self.assertEqual((self.folder / "ours.html").read_text(), (self.folder / "theirs.html").read_text())
        with self.assertRaises(coppice.InputError):
            coppice.network("abilene").report(self.folder / "none.html")

    def test_names_stay_text_in_a_notebook(self):
        name = "<img src=x onerror=alert(1)> $a$ &amp;"
        (self.folder / "links.csv").write_text(f"source,target\n{name},b\n")
        result = coppice.labels(self.folder / "links.csv", method="merge", by="router")
        tags, texts = set(), []
        parser = html.parser.HTMLParser()
        parser.handle_starttag = lambda tag, attributes: tags.add(tag)
        parser.handle_data = texts.append
        parser.feed(result._repr_html_())
        self.assertNotIn("img", tags)
        self.assertIn(name, "".join(texts))
        self.assertEqual(list(result.to_pandas()["router"]), [name, "b"])
        self.assertEqual(f"{result}\n", self.output(program.COPPICE, *"labels links.csv --method merge".split(),
                                                    "--by", "router"))


class LongCalls(program.InScratchFolder):
    def test_ctrl_c_stops_the_work_and_leaves_no_file(self):
        """The signal comes from another thread, which runs only if the call lets go of the GIL."""
        for function, network, keywords in [
                (coppice.multicast, "cost266", {"random_groups": 5_000_000, "scheme": "mpss"}),
                (coppice.groom, "six-node", {"method": "exact", "random_demands": 40, "wavelengths": 2, "ports": 3,
                                             "architecture": "g+", "time_limit": 1e6})]:
            timer = threading.Timer(0.7, os.kill, [os.getpid(), signal.SIGINT])
            timer.start()
            self.addCleanup(timer.cancel)
            with self.assertRaises(KeyboardInterrupt), warnings.catch_warnings():
                warnings.simplefilter("ignore")
                function(network, plan=self.folder / "plan.json", **keywords)
            coppice._core.wait_for_all()
            self.assertEqual(list(self.folder.iterdir()), [])

    def test_progress_comes_on_the_callers_thread_and_can_stop_the_work(self):
        def stop(stage, done):
            seen.append((threading.current_thread(), 0 <= done <= 1))
            raise ZeroDivisionError

        seen = []
        with self.assertRaises(ZeroDivisionError):
            coppice.multicast("cost266", random_groups=5_000_000, scheme="mpss", progress=stop)
        self.assertEqual(seen, [(threading.current_thread(), True)])


unittest.main()
