#!/usr/bin/python3 -B
"""Opens each kind of report in Chromium, uses it, and checks what it shows against coppice's JSON."""
import csv
import time
import unittest
import xml.etree.ElementTree

import program

program.need("chromium", "chromedriver")
try:
    import browser
    from selenium.webdriver.common.by import By
    from selenium.webdriver.support.ui import Select
except ImportError:
    program.skip("This test needs python3-selenium.")

HOSTILE = "</script><img src=x onerror=alert(1)>"


class Pages(program.InScratchFolder):
    @classmethod
    def setUpClass(cls):
        cls.browser = browser.start()
        cls.addClassCleanup(cls.browser.quit)

    def tearDown(self):
        self.assertEqual(self.browser.get_log("browser"), [])
        self.assertEqual([url for url in browser.requests(self.browser) if url != self.url], [])

    def open(self, name):
        self.url = (self.folder / name).as_uri()
        browser.requests(self.browser)
        browser.set_width(self.browser, 1200)
        self.browser.get(self.url)

    def report(self, command):
        rows = self.rows(command + " --report page.html")
        self.assertEqual(rows, self.rows(command))
        self.open("page.html")
        self.assertEqual(len(self.all("#results tbody tr")), len(rows))
        return rows

    def all(self, selector):
        return self.browser.find_elements(By.CSS_SELECTOR, selector)

    def texts(self, selector):
        return self.browser.execute_script(
            "return Array.from(document.querySelectorAll(arguments[0]), (each) => each.textContent)", selector)

    def pick(self, **choices):
        for which, text in choices.items():
            Select(self.browser.find_element(By.ID, "pick-" + which)).select_by_visible_text(text)

    def check_loads(self, rows, key, unit):
        self.assertEqual(self.texts("#map .router title"), [f"{r['router']}: {r[key]} {unit}" for r in rows])

    def download(self, section, name):
        path = self.folder / name
        self.browser.execute_cdp_cmd("Page.setDownloadBehavior",
                                     {"behavior": "allow", "downloadPath": str(self.folder)})
        self.all(f"#{section} .head button")[0].click()
        for _ in range(200):
            if path.exists() and path.stat().st_size > 0:
                break
            time.sleep(0.05)
        return path.read_text()

    def test_multicast(self):
        command = "multicast nsfnet --edge-routers 40 --random-groups 20"
        rows = self.report(command)
        self.assertIn("p2mp", self.texts("h1")[0])
        self.assertEqual(self.texts("#results td:nth-child(2)"), [f"{row['wire_cost']:.3f}" for row in rows])
        self.assertEqual(len(self.all("#chart .dot")), len(rows))
        for scheme in ["nia", "rbs"]:
            self.pick(plan=scheme, flow="g7")
            flow = self.rows(f"{command} --scheme {scheme} --by flow")[6]
            self.assertEqual(len(self.all("#map .links path, #map .strays path")), flow["link_copies"])
            self.assertEqual(len(self.all("#map .strays path")) > 0, flow["leaked"] > 0)
            self.assertEqual(len(self.all("#map .receiver")), flow["receivers"])
            self.check_loads(self.rows(f"{command} --scheme {scheme} --by router"), "state", "entries")

        self.all("#results th button")[2].click()
        self.assertEqual(self.texts("#results td:nth-child(3)"),
                         [str(state) for state in sorted(row["state_max"] for row in rows)])
        saved = list(csv.DictReader(self.download("results", "results.csv").splitlines()))
        self.assertEqual([float(row["wire_cost"]) for row in saved], [row["wire_cost"] for row in rows])
        self.assertTrue(xml.etree.ElementTree.fromstring(self.download("chart", "chart.svg")).tag.endswith("}svg"))

        browser.set_width(self.browser, 360)
        self.browser.refresh()
        self.assertEqual(self.browser.execute_script("return document.documentElement.scrollWidth"), 360)

    def test_copies_by_cause(self):
        rows = self.report("multicast nsfnet --edge-routers 40 --random-groups 20 "
                           "--scheme p2mp --scheme iar --scheme mpss:m=64,k=2,ttl")
        self.assertEqual(self.texts("#waste .bar text:last-child")[0], "100% useful")
        bars = self.browser.execute_script(
            "return Array.from(document.querySelectorAll('#waste .bar'), (bar) => Array.from("
            "bar.querySelectorAll('rect'), (part) => [part.x.baseVal.value, part.width.baseVal.value]))")
        self.assertEqual(len(bars), len(rows))
        left, scale = bars[0][0][0], bars[0][0][1] / rows[0]["link_copies"]
        for row, parts in zip(rows, bars):
            before = 0
            for cause, (x, width) in zip(["useful", "leg", "false", "inherited"], parts, strict=True):
                self.assertAlmostEqual(x, left + scale * before, 2)
                self.assertAlmostEqual(width, scale * row["copies_" + cause], 2)
                before += row["copies_" + cause]
            self.assertEqual(before, row["link_copies"])

    def test_labels(self):
        command = "labels cost266 --random-lsps 30"
        self.report(command)
        self.pick(plan="mptf", flow="lsp9")
        self.assertEqual(len(self.all("#map .links path")), self.rows(command + " --method mptf --by flow")[8]["links"])
        self.check_loads(self.rows(command + " --method mptf --by router"), "labels", "labels")

    def test_shares(self):
        self.write_grid(3)
        self.report("labels grid.csv --method merge --method ldp --method sr")
        self.pick(plan="ldp", flow="n00>n22")
        self.rows("labels grid.csv --method ldp --plan plan.json")
        self.assertCountEqual(self.texts("#map .links title"),
                              [f"{row['from']} to {row['to']}: {100 * row['share']:g}%"
                               for row in self.rows("trace plan.json n00>n22")])
        self.assertEqual(self.all("#map .strays path"), [])
        self.assertIn("split over 12 links, of which a packet crosses 4 on", self.texts("#flow-summary")[0])

    def test_utilisation(self):
        command = "multicast cost266 --random-groups 30 --capacity 12 --scheme "
        self.report(command + "p2mp --scheme ingress-replication")
        for scheme in ["ingress-replication", "p2mp"]:
            self.pick(plan=scheme)
            rows = self.rows(command + scheme + " --by link")
            self.assertCountEqual(self.texts("#map .levels title"),
                                  [f"{row['from']} to {row['to']}: {row['utilisation']:.1%} full" for row in rows])
            self.assertEqual(len(self.all("#map .levels [stroke='#b3173c']")),
                             self.rows(command + scheme)[0]["overloaded_links"])

    def test_a_single_plan_shows_its_busiest_links_and_routers(self):
        command = "multicast cost266 --random-groups 30 --scheme p2mp"
        self.report(command)
        self.assertEqual(self.all("#chart"), [])
        for section, by, key in [("links", "link", "load"), ("routers", "router", "state")]:
            rows = self.rows(f"{command} --by {by}")
            figures = {row.get("router") or f"{row['from']} to {row['to']}": row[key] for row in rows}
            shown = [figures[name] for name in self.texts(f"#{section} .bar text:first-child")]
            self.assertEqual(shown, sorted(figures.values(), reverse=True)[:10])
            self.assertEqual(shown, [float(text) for text in self.texts(f"#{section} .bar text:last-child")])

    def test_every_flow_of_a_busy_network_has_its_messages(self):
        self.report("signal power-law:routers=200,links=300 --random-groups 30 --group-size 150 --packets 20")
        for flow in ["g1", "g30"]:
            self.pick(flow=flow)
            self.assertGreaterEqual(len(self.all("#timeline .message")), 19)
            self.assertRegex(self.texts("#timeline .note")[0], f"^Of {flow},.* 20 routers nearest")

    def test_assumptions_and_names_are_explained(self):
        self.report("multicast abilene --random-groups 5 --scheme p2mp --scheme iar:ar=50")
        self.assertIn("random", self.texts("#assumed")[0])
        self.assertEqual(self.texts("#names dt"), ["p2mp", "iar"])

    def test_protection(self):
        (self.folder / "links.csv").write_text("source,target\ns,a\na,b\na,c\nb,d\nc,d\nd,t\n")
        (self.folder / "lsps.csv").write_text("lsp,path,rate\nf,s>a>b>d>t,3\n")
        [row] = self.report("labels links.csv --lsps lsps.csv --method merge --protect node")
        self.assertCountEqual(self.texts("#unprotected td:first-child"),
                              [each["failure"] for each in row["unprotected"]])
        self.pick(failure="router b")
        self.assertCountEqual(self.texts("#map .gains title"), ["a to c: 3 more", "c to d: 3 more"])
        self.assertEqual([len(self.all(f"#map .{part} path")) for part in ["links", "repair", "failed"]], [2, 2, 1])
        self.assertIn("a backup takes over at a", self.texts("#flow-summary")[0])
        self.pick(failure="d - t")
        self.assertIn("1 cut off", self.texts("#failure-summary")[0])
        self.assertEqual(len(self.all("#map .marked")), 1)
        self.pick(failure="none")
        self.assertEqual(len(self.all("#map .links path")), 4)

    def test_lighttree(self):
        command = "lighttree cost266 --random-groups 10"
        rows = self.report(command)
        self.assertEqual(self.texts("#chart .bar text:last-child"), [f"{r['worst_loss_db']:.1f} dB" for r in rows])
        self.pick(plan="tac thesis", flow="g3")
        flow = self.rows(command + " --node tac --by flow")[2]
        self.assertEqual(len(self.all("#map .links path")), flow["tree_links"])
        self.assertEqual(len(self.all("#map .marked")), flow["over_budget"])

    def test_groom(self):
        command = "groom six-node --wavelengths 2 --ports 5"
        self.report(command)
        flow = max(self.rows(command + " --architecture g --by flow"), key=lambda row: row["virtual_hops"])
        self.pick(plan="g s2s", flow=flow["flow"])
        self.assertEqual(len(self.all("#map .marked")), flow["virtual_hops"] - 1)
        self.check_loads(self.rows(command + " --architecture g --by router"), "transmitters", "transmitters")

    def test_signal(self):
        for row in self.report("signal amazon"):
            self.pick(plan=row["trigger"], flow="video")
            self.assertEqual(len(self.all("#timeline .message")), row["messages"])
            self.assertEqual(len(self.all("#map .links path")), row["labels_held"])
        self.report("signal amazon --sessions 300")
        self.assertEqual(len(self.all("#chart .bar")), 3)

    def test_study(self):
        (self.folder / "study.toml").write_text(
            'command = "labels"\noptions = { network = "abilene", method = ["none", "mptf"] }\n'
            "sweep = { random-lsps = [10, 20, 40], php = [false, true] }\nrepeat = { min = 4, max = 4 }\n")
        rows = self.rows("study study.toml --out out")
        self.open("out/report.html")
        self.pick(figure="labels_max")
        self.assertEqual(len(self.all("#chart .interval")), len(rows))
        self.assertEqual([float(text) for text in self.texts("#results td:nth-child(4)")],
                         [row["labels_max"] for row in rows])
        self.assertEqual(self.download("results", "results.csv"), (self.folder / "out/results.csv").read_text())

    def test_long_panel_titles_wrap(self):
        networks = ["abilene", "power-law:routers=12,links=20,exponent=0.3", "w" * 120 + ".csv"]
        (self.folder / networks[2]).write_text("source,target\na,b\nb,c\nc,a\n")
        (self.folder / "study.toml").write_text(
            'command = "labels"\noptions = { method = ["none", "merge"] }\nrepeat = { min = 2, max = 2 }\n'
            f"sweep = {{ network = {networks}, random-lsps = [2, 4] }}\n")
        self.rows("study study.toml --out out")
        self.open("out/report.html")
        chart = self.all("#chart svg")[0].rect
        titles = self.all("#chart .panel-title")
        dots = [dot.rect for dot in self.all("#chart .dot")]
        self.assertEqual(len(titles), len(networks))
        for i, (title, network) in enumerate(zip(titles, networks)):
            self.assertIn(network, title.get_attribute("textContent"))
            box = title.rect
            self.assertLessEqual(box["x"] + box["width"], chart["x"] + chart["width"] * (i % 2 + 1) / 2)
            self.assertEqual([dot for dot in dots if box["y"] < dot["y"] < box["y"] + box["height"]], [])

    def test_names_stay_text(self):
        (self.folder / "links.csv").write_text(f"source,target\n{HOSTILE},b\nb,c\nc,{HOSTILE}\n")
        (self.folder / "groups.csv").write_text(f"group,source,receiver\n{HOSTILE},{HOSTILE},c\n")
        for command in ["multicast", "lighttree", "signal"]:
            self.report(command + " links.csv --groups groups.csv")
            self.assertEqual(self.all("img"), [])
            self.assertIn(f"From {HOSTILE}:", self.texts("#flow-summary")[0])
            self.assertEqual(self.texts("#pick-flow option"), [HOSTILE])


unittest.main()
