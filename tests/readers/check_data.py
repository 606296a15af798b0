"""The tables with Python's own readers, and the saved solution with one written from docs/file-formats.md."""
import csv
import io
import json
import pathlib
import struct
import unittest
import zlib

import numpy as np

from samples import AWKWARD_NAME


class SolutionReader(io.BytesIO):
    def number(self, code="i"):
        return struct.unpack("<" + code, self.read(struct.calcsize(code)))[0]

    def text(self):
        length, shift = 0, 0
        while (byte := self.number("B")) >= 128:
            length, shift = length | (byte - 128) << shift, shift + 7
        return self.read(length | byte << shift).decode()

    def list(self, read):
        return [read() for _ in range(self.number())]

    def numbers(self, code="i"):
        return np.array(self.list(lambda: self.number(code)))


class Data(unittest.TestCase):
    def test_csv_and_json_agree(self):
        run = json.loads(pathlib.Path("membrane.json").read_text(), parse_constant=self.fail)
        with open("membrane.csv", encoding="utf-8-sig", newline="") as file:
            rows = list(csv.DictReader(file, strict=True))
        self.assertEqual((run["goal"], rows[0]["goal"]), (AWKWARD_NAME, "'" + AWKWARD_NAME))
        self.assertEqual([{key: float(row[key]) if row[key] else None for key in run["levels"][0]} for row in rows],
                         run["levels"])
        self.assertLessEqual(abs(run["value"] - 0.0351442537), run["errorBound"])

    def test_a_saved_solution_follows_its_specification(self):
        content = pathlib.Path("families.solution").read_bytes()
        file = SolutionReader(content)
        self.assertEqual((file.read(24), file.number()), (b"FormCompiler solution\r\n\0", 1))
        self.assertEqual((file.text(), file.number()), ("AllFamilies", 2))
        unknowns = file.list(lambda: (file.text(), file.text(), file.number(), file.number()))
        self.assertEqual(file.list(lambda: (file.text(), file.number("d"))), [("Level", 2.5)])
        centres = file.numbers("d").reshape(-1, 2)[file.numbers().reshape(-1, 3)].mean(axis=1)
        regions = [file.list(lambda: (file.number(), file.list(file.text), file.numbers())) for _ in range(2)]
        self.assertEqual([names for _, names, _ in regions[0]], [["west"], [AWKWARD_NAME], []])
        shapes, seam, notes, _ = file.number(), file.number(), file.list(file.text), file.number("?")
        self.assertEqual((shapes, seam, notes), (0, 0, []))
        fields = {name: (file.numbers("d"), file.numbers("d")) for name, *_ in unknowns}
        np.testing.assert_allclose(fields["c"][1].reshape(2, -1).T, centres)
        self.assertEqual((file.number("I"), file.read()), (zlib.crc32(content[:-4]), b""))
