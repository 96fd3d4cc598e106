#!/usr/bin/python3 -B
"""Opens each kind of page, for a tiny and a large network and at two widths, uses every control, and looks for faults.

With COPPICE_SCREENSHOTS set to a folder, it also saves a picture of each page there.
"""
import os
import pathlib
import random
import subprocess
import unittest

import program

program.need("chromium", "chromedriver")
try:
    import browser
except ImportError:
    program.skip("This test needs python3-selenium.")

# Tries the second, middle and last choice of each list, then each turn of columns, a sort, and a zoom.
USE_CONTROLS = (pathlib.Path(__file__).parent / "faults.js").read_text() + """
const faults = new Set(findFaults());
const use = (element, event) => {
  element.dispatchEvent(event);
  for (const fault of findFaults()) faults.add(fault);
};
const click = (button) => use(button, new MouseEvent('click', {bubbles: true}));
for (const list of document.querySelectorAll('select')) {
  for (const choice of new Set([1, list.length >> 1, list.length - 1])) {
    if (choice < 1 || choice >= list.length) continue;
    list.selectedIndex = choice;
    use(list, new Event('change'));
  }
}
for (const table of document.querySelectorAll('.scroll')) {
  const more = table.closest('section').querySelector('.more');
  const seen = new Set();
  for (let turns = Number(more.textContent.match(/of (\\d+)/)[1]); turns > 0; turns--) {
    for (const heading of table.querySelectorAll('th:not(.waiting)')) seen.add(heading);
    click(more);
  }
  if (seen.size < table.querySelectorAll('th').length) faults.add('a column never shows');
  click(table.querySelector('th button'));
}
const map = document.querySelector('#map svg');
if (map) {
  const {x, y, width} = map.getBoundingClientRect();
  use(map, new WheelEvent('wheel', {deltaY: -100, ctrlKey: true, clientX: x + width / 2, clientY: y + 130}));
}
return Array.from(faults);
"""

PAGES = {
    "multicast": "multicast {} --random-groups 4",
    "one-scheme": "multicast {} --random-groups 4 --scheme ingress-replication",
    "protected": "multicast {} --random-groups 2 --group-size 2 --scheme p2mp --scheme iar --protect node "
                 "--capacity 1.5",
    "labels": "labels {} --demands demands.csv",
    "one-method": "labels {} --demands demands.csv --method mptf",
    "lighttree": "lighttree {} --random-groups 2 --group-size 2",
    "groom": "groom {} --random-demands 4 --method s2s --wavelengths 2",
    "signal": "signal {} --random-groups 20 --packets 2",
    "sessions": "signal {} --sessions 100 --labels 1 --group-size 2",
}


class Layout(program.InScratchFolder):
    @classmethod
    def setUpClass(cls):
        cls.browser = browser.start()
        cls.addClassCleanup(cls.browser.quit)

    def write_network(self, size):
        """Routers with long names on a map, and demands whose rates run to eight digits."""
        draw = random.Random(size)
        names = [f"core-{i}.{draw.choice(['ayr', 'upper-wallop-industrial-estate'])}" for i in range(size)]
        nodes = "".join(f"{name},{-100 + i % 20 + draw.random()},{30 + i // 20 + draw.random()}\n"
                        for i, name in enumerate(names))
        pairs = [(i - 1, i) for i in range(size) if i % 20] + [(i - 20, i) for i in range(20, size, 3)]
        links = "".join(f"{names[a]},{names[b]}\n" for a, b in pairs)
        (self.folder / "network.csv").write_text(f"Nodes\nname,lon,lat\n{nodes}\nLinks\nsource,target\n{links}")
        (self.folder / "demands.csv").write_text("source,target,rate\n" + "".join(
            "{},{},12345678\n".format(*draw.sample(names, 2)) for _ in range(size)))

    def open(self, page, width):
        browser.set_width(self.browser, width)
        self.browser.get((self.folder / page).as_uri())

    def check(self, page, name):
        for width in [400, 1400]:
            with self.subTest(page=name, width=width):
                self.open(page, width)
                if folder := os.environ.get("COPPICE_SCREENSHOTS"):
                    browser.set_width(self.browser, width, self.browser.execute_script(
                        "return document.documentElement.scrollHeight"))
                    self.browser.save_screenshot(f"{folder}/{name}-{width}.png")
                self.assertEqual(self.browser.execute_script(USE_CONTROLS), [])
                self.assertEqual(self.browser.get_log("browser"), [])

    def make(self, command):
        self.output(program.COPPICE, *command.split(), stderr=subprocess.DEVNULL)

    def check_all(self, size):
        self.write_network(size)
        for name, command in PAGES.items():
            self.make(command.format("network.csv") + " --report page.html")
            self.check("page.html", f"{name}-{size}")
        (self.folder / "study.toml").write_text(
            'command = "labels"\noptions = { network = "network.csv", method = ["none", "merge", "mptf"] }\n'
            'sweep = { random-demands = [2, 30], php = [false, true], label-space = ["platform", "interface"] }\n'
            'repeat = { min = 2, max = 2, figure = "labels_total" }\n')
        self.make("study study.toml --out out")
        self.check("out/report.html", f"study-{size}")
        self.open("out/report.html", 400)
        self.assertIn("labels total", self.browser.execute_script(
            "return Array.from(document.querySelectorAll('th:not(.waiting)'), (each) => each.innerText"
            ".replace('\\n', ' '))"))

    def test_a_tiny_network(self):
        self.check_all(3)

    def test_a_large_network(self):
        self.check_all(300)

    def test_figures_of_eight_digits_keep_their_axis_whole(self):
        self.make("labels abilene --report page.html")
        page = self.folder / "page.html"
        page.write_text(page.read_text().replace('"labels_total": ', '"labels_total": 129032', 1))
        self.check("page.html", "eight-digits")

    def test_the_faults_would_be_found(self):
        self.make("labels abilene --report page.html")
        for damage, fault in [("#chart svg > text { font-size: 60px }", "overlaps"),
                              ("#chart .tick text { font-size: 90px }", "is clipped"),
                              ("#routers .bar rect { display: none }", "it is empty"),
                              ("th.waiting, td.waiting { display: table-cell }", "is cut")]:
            self.open("page.html", 400)
            self.browser.execute_script("document.querySelector('style').append(arguments[0])", damage)
            self.assertIn(fault, " ".join(self.browser.execute_script(USE_CONTROLS)))


unittest.main()
