"""Reads back what `ehl plot` wrote: enough of SVG and PNG to tell what is drawn at a pixel."""
import base64
import re
import struct
import zlib
from xml.etree import ElementTree

SPOTS_A_PIXEL = 4


def subpaths(data, unit=1):
    """Lists of points, from path data of relative moves and lines."""
    found, x, y = [], 0, 0
    for command, text in re.findall(r"([A-Za-z])([^A-Za-z]*)", data):
        numbers = [int(number) / unit for number in re.findall(r"-?\d+", text)]
        if command == "z":
            x, y = found[-1][0]
            continue
        dx, dy = {"h": (*numbers, 0), "v": (0, *numbers)}.get(command, numbers)
        x, y = x + dx, y + dy
        if command in "Mm":
            found.append([])
        found[-1].append((x, y))
    return found


def encloses(rings, x, y):
    """By the even-odd rule."""
    return sum((ay > y) != (by > y) and x < ax + (y - ay) / (by - ay) * (bx - ax)
               for ring in rings for (ax, ay), (bx, by) in zip(ring, ring[1:] + ring[:1])) % 2 == 1


def png_rows(data):
    """Rows of colours such as "#aabbcc", from an unfiltered palette PNG."""
    assert data[:8] == b"\x89PNG\r\n\x1a\n"
    chunks, at = {}, 8
    while at < len(data):
        size, = struct.unpack_from(">I", data, at)
        body = data[at + 4:at + 8 + size]
        assert struct.unpack_from(">I", data, at + 8 + size) == (zlib.crc32(body),)
        chunks[body[:4]] = body[4:]
        at += size + 12
    assert list(chunks) == [b"IHDR", b"PLTE", b"IDAT", b"IEND"]
    width, height = struct.unpack_from(">II", chunks[b"IHDR"])
    palette = ["#" + chunks[b"PLTE"][i:i + 3].hex() for i in range(0, len(chunks[b"PLTE"]), 3)]
    pixels = zlib.decompress(chunks[b"IDAT"])
    assert len(pixels) == (width + 1) * height
    return [[palette[i] for i in pixels[y * (width + 1) + 1:][:width]] for y in range(height)]


class Picture:
    def __init__(self, file):
        self.root = ElementTree.parse(file).getroot()
        self.width, self.height = (int(self.part("map").get(side)) for side in ("width", "height"))
        self.words = [text.text for text in self.root.iterfind(".//{*}text")]
        self.walls = self.lines("obstacles")

    def part(self, name):
        return self.root.find(f".//*[@id='{name}']")

    def lines(self, layer):
        return [line for path in self.part(layer) for line in subpaths(path.get("d"), SPOTS_A_PIXEL)]

    def is_blocked(self, x, y):
        return encloses(self.walls, x, y)

    def is_filled(self, layer, x, y):
        return any(encloses(subpaths(path.get("d"), SPOTS_A_PIXEL), x, y)
                   for path in self.part(layer) if path.get("fill"))

    def embeds_an_image(self):
        return self.part("regions").find("{*}image") is not None

    def region_colours(self):
        """Row by row."""
        if self.embeds_an_image():
            address = self.part("regions")[0].get("{http://www.w3.org/1999/xlink}href")
            return png_rows(base64.b64decode(address.partition(",")[2], validate=True))
        rows = [["#ffffff"] * self.width for _ in range(self.height)]
        for path in self.part("regions"):
            for (left, top), _, (right, bottom), _ in subpaths(path.get("d"))[1:]:
                for row in rows[int(top):int(bottom)]:
                    row[int(left):int(right)] = [path.get("fill")] * int(right - left)
        return rows
