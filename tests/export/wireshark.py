#!/usr/bin/python3 -B
"""tshark decodes coppice's captures, with nothing malformed and with the labels that coppice shows."""
import json
import subprocess
import unittest

import program

program.need("tshark")


class Captures(program.InScratchFolder):
    def decode(self, *fields):
        checks = [f"-o{protocol}.check_checksum:TRUE" for protocol in ["ip", "tcp", "udp"]]
        columns = [f"-e{field}" for field in [*fields, "_ws.malformed", "_ws.expert.severity"]]
        text = self.output("tshark", "-n", "-r", "x.pcap", "-Tfields", *checks, *columns, stderr=subprocess.DEVNULL)
        frames = [line.split("\t") for line in text.splitlines()]
        error = 0x800000
        for *_, malformed, severities in frames:
            self.assertEqual(malformed, "")
            self.assertFalse([level for level in severities.split(",") if level and int(level) >= error])
        self.assertTrue(frames)
        return [frame[:-2] for frame in frames]

    def traced(self, command):
        self.rows(command + " --plan plan.json")
        self.rows("export plan.json --to pcap --out x.pcap")
        plan = json.loads((self.folder / "plan.json").read_text())
        mac = {node["id"]: f"02:00:0a:00:00:{i + 1:02x}" for i, node in enumerate(plan["network"]["nodes"])}
        return [(mac[row["from"]], mac[row["to"]], row) for flow in plan["flows"]
                for row in self.rows("trace plan.json", flow["name"]) if row["from"]]

    def test_label_stacks(self):
        self.write_grid(4)
        for command in ["multicast nsfnet --edge-routers 28 --random-groups 10 --scheme iar",
                        "multicast grid.csv --random-groups 10 --group-size 3 --scheme tree-sid",
                        "labels grid.csv --random-lsps 20 --method ldp",
                        "labels grid.csv --random-lsps 20 --method sr --max-depth 2",
                        "labels cost266 --random-lsps 20 --method strip --php"]:
            expected = [[source, target, ",".join(map(str, row["labels"])), "9"]
                        for source, target, row in self.traced(command)]
            self.assertEqual(self.decode("eth.src", "eth.dst", "mpls.label", "udp.dstport"), expected)

    def test_bier(self):
        for scheme in ["bier:bsl=64", "bier-te"]:
            copies = self.traced("multicast nsfnet --edge-routers 70 --random-groups 5 --scheme " + scheme)
            frames = self.decode("mpls.label", "mpls.bottom", "data.data")
            self.assertEqual(len(frames), len(copies))
            for (label, bottom, data), (_, _, row) in zip(frames, copies):
                self.assertEqual((int(label), bottom), (int(row["header"][:5], 16), "1"))
                self.assertTrue(data.startswith(row["header"][8:] + "45"))

    def test_signalling(self):
        log = self.rows("signal nsfnet --random-groups 4 --labels 1 --log --pcap x.pcap")[0]["log"]
        types = {"mapping": "0x0400", "withdraw": "0x0402", "notify": "0x0001"}
        expected = [[types[line["event"]], str(line["label"] + 15), "6", "0x0000000e" * (line["event"] == "notify")]
                    for line in log if line["event"] in types]
        self.assertEqual({frame[0] for frame in expected}, set(types.values()))
        tlv = "ldp.msg.tlv."
        self.assertEqual(self.decode("ldp.msg.type", tlv + "generic.label", tlv + "fec.type", tlv + "status.data"),
                         expected)


unittest.main()
