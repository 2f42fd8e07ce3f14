"""Delimited text with a column of geometry."""
import json

from tests.input.samples import FENCE, RING, InputCase, box, polygon, wkb, wkt

WKT, FAR = wkt(RING), wkt(box(24, 2, 26, 8))


class Tables(InputCase):
    def test_no_name_costs_its_row(self):
        for name in ("#12 Main St", "-- none --", '"Town hall\nMain St"', '"Shop (tel 555 1234)"',
                     "Shop (tel 555 1234)", "Triangle (park)", '"Point (2)"', '"a ""b"", c; d"', '5" pipe',
                     '"odd',
                     "St John's", '"Hall\n# 2\n"', "POLYGON"):
            for rows in ([f'a,"{FAR}"', f'{name},"{WKT}"'], [f'{name},"{WKT}"', f'a,"{FAR}"'],
                         [f"{name},{WKT}"],
                         [f"{name},", f'a,"{WKT}"']):
                with self.subTest(rows):
                    self.assert_detour(self.write("a.csv", "\n".join(["name,WKT", *rows])))

    def test_comments_stay_comments(self):
        fence = wkt(FENCE)
        for text in (f"# old, {fence}\n{WKT}\n#{fence}\n-- {fence}", f'WKT,name\n"{WKT}",a\n#"{fence}",b',
                     f'# made by "me, today\nid;geom\n# sheds follow\n1;{WKT}\n'):
            with self.subTest(text):
                self.assert_detour(self.write("a.csv", text))

    def test_geometry_as_hexadecimal_or_geojson(self):
        quoted = '"' + json.dumps(polygon(RING)).replace('"', '""') + '"'
        for geometry in wkb(RING).hex(), "\\x" + wkb(RING, kind=0x20000003, srid=2056).hex().upper(), quoted:
            self.assert_detour(self.write("a.csv", f'id,tags,geom\n1,"{{""a"": 1}}",{geometry}\n2,,NA\n'))

    def test_of_two_columns_one_must_be_named(self):
        source = self.write("a.csv", f'id,plot,house\n1,"{wkt(FENCE)}","{WKT}"\n')
        self.assert_refused(source, saying="both plot and house hold geometry")
        self.assert_detour(f"{source}:house")

    def test_damage_names_the_line(self):
        for cell in '"POLYGN((0 0,1 0,1 1))"', '"POLYGON((0 0,1 0', "POLYGON", "0103000000", '"0 0,1 0,1 1"':
            for name in "b", "#b":
                with self.subTest(cell=cell, name=name):
                    text = f'name,WKT\n"two\nlines","{WKT}"\n{name},{cell}\nc,"{FAR}"\n'
                    if name == "b" or "((" in cell:
                        self.assert_refused(self.write("a.csv", text), saying="a.csv: line 4: ")

    def test_where(self):
        source = self.write("a.csv", f"Höhe;kind;WKT\n12,5;a;{WKT}\n3;;{wkt(FENCE)}\n".encode())
        for where in "Höhe > 12.4", "kind IS NOT NULL", "ST_Area(WKT) < 20":
            self.assert_detour(source, "--where", where)
