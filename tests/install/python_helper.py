"""Tests of `ehl.distances`, for a Python in which the package is installed. map.db holds harness.BLOCK."""
import math
import random
import sqlite3
import unittest
from array import array

import ehl


class Distances(unittest.TestCase):
    def setUp(self):
        self.connection = sqlite3.connect("map.db")
        self.addCleanup(self.connection.close)
        ehl.load(self.connection)

    def test_they_are_those_of_sql_over_several_batches(self):
        generator = random.Random(1)
        starts, targets = ([(generator.uniform(0, 10), generator.uniform(0, 10)) for _ in range(10000)]
                           for _ in range(2))
        expected = [self.connection.execute("SELECT ehl_distance(?, ?, ?, ?)", start + target).fetchone()[0]
                    for start, target in zip(starts, targets)]
        found = ehl.distances(self.connection, starts, targets)
        self.assertIn(None, expected)
        self.assertTrue([None if math.isnan(length) else length for length in found] == expected)

    def test_lists_and_buffers(self):
        self.connection.row_factory = lambda cursor, row: {"row": row}
        for starts in ([(0, 5), [10, 9]], iter([(0, 5), (10, 9)]), array("d", [0, 5, 10, 9]),
                       array("i", [0, 5, 10, 9]),
                       memoryview(array("d", [0, 5, 10, 9]).tobytes()).cast("d", (2, 2))):
            self.assertEqual(list(ehl.distances(self.connection, starts, [(10, 5)] * 2, "default")), [12, 4])
        self.assertEqual(list(ehl.distances(self.connection, [], array("d"))), [])

    def test_mistakes_are_named(self):
        for starts, kind, words in (([], ValueError, "0 starts, but 1"),
                                    (array("d", [1]), ValueError, "shape"),
                                    ([(1, 2, 3)], ValueError, "unpack"), (bytes(16), TypeError, "bytes"),
                                    ([(math.inf, 0)], sqlite3.OperationalError, "infinite")):
            with self.assertRaisesRegex(kind, words):
                ehl.distances(self.connection, starts, [(10, 5)])
        with self.assertRaisesRegex(sqlite3.OperationalError, "no such index"):
            ehl.distances(self.connection, [], [], "other")
        self.connection.close()
        with self.assertRaisesRegex(sqlite3.ProgrammingError, "closed"):
            ehl.distances(self.connection, [], [])


class WithNumPy(unittest.TestCase):
    def test_any_type_order_or_stride(self):
        import numpy
        connection = sqlite3.connect("map.db")
        ehl.load(connection)
        trips = numpy.array([[0, 5, 10, 5], [10, 9, 10, 5]])
        for kind in ("f8", ">f8", "f4", "i8", object):
            for order in "CF":
                table = trips.astype(kind, order=order)
                self.assertEqual(list(ehl.distances(connection, table[:, :2], table[:, 2:])), [12, 4])
        with self.assertRaisesRegex(ValueError, r"shape \(2, 4\)"):
            ehl.distances(connection, trips, trips)


if __name__ == "__main__":
    unittest.main()
