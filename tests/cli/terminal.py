#!/usr/bin/python3 -B
"""The program on a pseudo-terminal: what it shows, and what Ctrl-C leaves behind."""
import fcntl
import os
import pty
import re
import signal
import struct
import subprocess
import termios
import time
import unicodedata
import unittest

import program

LONG = "Llanfairpwllgwyngyllgogerychwyrndrobwllllantysiliogogogoch-" * 2
MULTICAST = "multicast cost266 --edge-routers 40 --random-groups 20 --sizes zipf --max-entries 10 --effort 0.01"
FILES = "names.csv --groups groups.csv --capacity 3"
COMMANDS = [
    MULTICAST,
    f"multicast {FILES} --scheme p2mp --scheme bier --protect node --each-failure --churn 3",
    f"multicast {FILES} --scheme dmpss:tree=steiner,sizing=best,m=64,mult=4,tags=2 --scheme auto --effort 0.01",
    *(f"multicast {FILES} --scheme bier --by {by} --plan plan.json" for by in ["flow", "router", "link --fail a b"]),
    "verify plan.json", "trace plan.json tv", "export plan.json --to frr --out lab",
    "labels nsfnet --capacity 30 --routing balance --effort 0.01 --protect link --max-tunnel 4",
    "labels nsfnet --aols", *(f"labels names.csv --method sr --by {by}" for by in ["flow", "router", "link"]),
    "lighttree nsfnet --random-groups 20", "lighttree names.csv --groups groups.csv --node sad --by flow",
    "groom six-node --random-demands 10 --effort 0.01 --labels merge --method s2s",
    "groom names.csv --random-demands 5 --architecture g+ --method s2s --by flow",
    "signal amazon", "signal amazon --trigger traffic --by flow", "network names.csv", "model", "model table-3.2",
    "study study.toml --out study",
]
STUDY = """command = "multicast"
options = { network = "nsfnet", random-groups = 5 }
sweep = { sizes = ["uniform", "zipf"], scheme = ["ingress-replication", "iar"], edge-routers = [14], payload = [99] }
repeat = { min = 2, max = 2, figure = "wire_cost" }
"""
REFUSED = ["", "study lighttour", "labels nsfnet --method bier", f"multicast names.csv --fail {LONG}x a"]


def width_of(line):
    return sum(2 if unicodedata.east_asian_width(each) == "W" else 1 for each in line)


class Terminal(program.InScratchFolder):
    def setUp(self):
        super().setUp()
        far = "東京" * 30
        (self.folder / "names.csv").write_text(f"source,target\na,b\nb,{LONG}\n{LONG},{far}\n{far},a\n")
        (self.folder / "groups.csv").write_text(f"group,source,receiver,rate\ntv,a,{LONG},2\n{far},a,{far},2\n")
        (self.folder / "study.toml").write_text(STUDY)

    def start(self, command, columns):
        ours, theirs = pty.openpty()
        self.addCleanup(os.close, ours)
        fcntl.ioctl(theirs, termios.TIOCSWINSZ, struct.pack("4H", 24, columns, 0, 0))

        def take_terminal():
            signal.signal(signal.SIGINT, signal.SIG_DFL)
            fcntl.ioctl(0, termios.TIOCSCTTY, 0)

        process = subprocess.Popen([program.COPPICE, *command.split()], cwd=self.folder, stdin=theirs, stdout=theirs,
                                   stderr=theirs, start_new_session=True, preexec_fn=take_terminal)
        self.addCleanup(process.wait)
        self.addCleanup(process.kill)
        os.close(theirs)
        return process, ours

    def shown(self, command, columns=80, status=0):
        """Checks each line, and each state of a progress bar."""
        process, terminal = self.start(command, columns)
        data = b""
        try:
            while more := os.read(terminal, 65536):
                data += more
        except OSError:
            pass  # The program has closed its end.
        text = data.decode().replace("\x1b[K", "").replace("\r\n", "\n")
        self.assertEqual(process.wait(), status, text)
        for line in re.split("[\r\n]", text):
            self.assertLessEqual(width_of(line), columns, f"{command}\n{text}")
        return re.sub(".*\r", "", text)

    def commands(self):
        return re.findall(r"^  ([a-z]+) +[a-z]", self.shown("--help").split("Examples")[0], re.M)

    def test_no_result_or_message_is_wider(self):
        for columns in [80, 45]:
            for command in COMMANDS:
                self.shown(command, columns)
            for command in REFUSED:
                self.shown(command, columns, status=2)

    def test_help_fits_and_loses_no_word(self):
        for command in ["", *self.commands()]:
            piped = self.output(program.COPPICE, *command.split(), "--help")
            for columns in [80, 45, 132]:
                self.assertEqual(re.sub(r"\\\n|\s", "", self.shown(f"{command} --help", columns)),
                                 re.sub(r"\s", "", piped))

    def test_the_man_page_fits(self):
        program.need("groff")
        page = self.output("groff", "-man", "-Tutf8", "-P-cbou", "-ww", "-rLL=78n", stderr=subprocess.STDOUT,
                           input=self.output(program.COPPICE, "help", "--man"))
        self.assertNotIn("warning", page.split("NAME")[0])
        self.assertLessEqual(max(map(width_of, page.splitlines())), 80)

    def test_a_narrow_table_keeps_the_answer_and_says_what_it_lacks(self):
        piped = self.output(program.COPPICE, *MULTICAST.split(), stderr=subprocess.DEVNULL)
        narrow, wide = self.shown(MULTICAST), self.shown(MULTICAST, 140)
        for row in self.rows(MULTICAST):
            self.assertRegex(narrow, rf"(?m)^{row['scheme']} +{row['wire_cost']:.3f} +{row['state_max']} ")
        self.assertIn("over limit", narrow)
        self.assertRegex(narrow, r"No room for entries in all[^)]*--format\scsv")
        for text in [piped, wide]:
            self.assertIn("in all", text)
            self.assertNotIn("No room", text)

    def test_the_bundled_studies_are_listed(self):
        for text in [self.shown("study lighttour", status=2), self.shown("study --help"),
                     self.output(program.COPPICE, "help", "--bash-completion")]:
            self.assertIn("tap-reach", text)

    def test_an_interruption_leaves_the_folder_as_it_was(self):
        (self.folder / "old.json").write_text("old")
        before = set(self.folder.iterdir())
        search = "labels cost266 --random-lsps 2000 --method best --effort 1000"
        solver = "labels cost266 --random-lsps 300 --method amt:cold"
        for command, delay, ending in [(search, 0, signal.SIGINT), (solver, 1, signal.SIGINT),
                                       (search, 0, signal.SIGTERM), (search, 0, signal.SIGHUP)]:
            process, terminal = self.start(f"{command} --plan old.json --report new.html", 80)
            while len(set(self.folder.iterdir()) - before) < 2 and process.poll() is None:
                time.sleep(0.01)
            time.sleep(delay)
            if ending == signal.SIGINT:
                os.write(terminal, b"\x03")
            else:
                process.send_signal(ending)
            self.assertEqual(process.wait(20), -ending)
            self.assertEqual(set(self.folder.iterdir()), before)
            self.assertEqual((self.folder / "old.json").read_text(), "old")


unittest.main()
