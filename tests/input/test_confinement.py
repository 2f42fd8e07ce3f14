"""GDAL reads an input and its companions, and follows no link to another file or to a server."""
import os
import socket
import threading

from tests.input.samples import RING, InputCase, collection, feature, polygon
from tests.support import harness

DIRECT = {"no_proxy": "*", "NO_PROXY": "*"}


def header(data):
    """ER Mapper's, for 5 by 5 bytes in another file. GDAL's driver follows the name wherever it leads."""
    return (f'DatasetHeader Begin\nDataSetType = ERStorage\nDataType = Raster\nDataFile = "{data}"\n'
            "RasterInfo Begin\nCellType = Unsigned8BitInteger\nNrOfLines = 5\nNrOfCellsPerLine = 5\n"
            "NrOfBands = 1\nRasterInfo End\nDatasetHeader End\n")


def remote_header(data):
    """The same in the Meta Raster Format, where the name may be a URL."""
    return ('<MRF_META><Raster><Size x="5" y="5" c="1"/><PageSize x="5" y="5" c="1"/>'
            f"<Compression>NONE</Compression><DataFile>{data}</DataFile><IndexFile>{data}</IndexFile>"
            "</Raster></MRF_META>")


class Files(InputCase):
    def test_a_header_reaches_its_companion_and_no_other_file(self):
        (self.folder / "maps").mkdir()
        for data in "maps/a.raw", "maps/other.raw", "a.raw":
            self.write(data, bytes(12) + b"\1" + bytes(12))
        self.index(self.write("maps/a.ers", header("a.raw")))
        self.assertEqual(self.ask("ehl_is_free", 2.5, 2.5), 0)
        for data in "other.raw", "../a.raw", "../maps/other.raw":
            source = self.write("maps/a.ers", header(data))
            self.assertIn("Maximum=1", harness.run("gdalinfo", "-stats", "--config", "GDAL_PAM_ENABLED", "NO",
                                                   source).stdout)
            self.assert_refused(source, saying="a.ers: ")

    def test_a_virtual_dataset_is_refused(self):
        other = self.convert(collection(feature(polygon(RING))), "other.fgb", "-nln", "walls")
        source = self.write("a.vrt", f'<OGRVRTDataSource><OGRVRTLayer name="walls"><SrcDataSource>{other}'
                                     "</SrcDataSource></OGRVRTLayer></OGRVRTDataSource>")
        self.assert_refused(source, saying="refers to other files")


class Network(InputCase):
    def setUp(self):
        super().setUp()
        self.listener, self.visits = socket.create_server(("127.0.0.1", 0)), 0
        self.url = f"http://127.0.0.1:{self.listener.getsockname()[1]}/a"
        thread = threading.Thread(target=self.listen)
        thread.start()
        self.addCleanup(self.listener.close)
        self.addCleanup(thread.join)
        self.addCleanup(self.listener.shutdown, socket.SHUT_RDWR)

    def listen(self):
        try:
            while True:
                with self.listener.accept()[0]:
                    self.visits += 1
        except OSError:
            pass

    def build(self, source, status):
        harness.ehl("build", source, self.folder / "a.db", status=status, env=DIRECT)
        self.assertEqual(self.visits, 0, source)

    def test_no_link_is_followed(self):
        gml = self.convert(collection(feature(polygon(RING)), crs="EPSG:2056"), "a.gml")
        gml.with_suffix(".xsd").unlink()
        schema = f"{self.url}?SERVICE=WFS&amp;REQUEST=DescribeFeatureType&amp;TYPENAME=a"
        self.build(self.write("a.gml", gml.read_text().replace(" a.xsd", " " + schema)), 0)
        remote = f"/vsicurl/{self.url}.tif"
        for name, text in {
            "a.vrt": '<VRTDataset rasterXSize="5" rasterYSize="5"><VRTRasterBand dataType="Byte" band="1">'
                     f"<SimpleSource><SourceFilename>{remote}</SourceFilename></SimpleSource>"
                     "</VRTRasterBand></VRTDataset>",
            "wfs.xml": f"<OGRWFSDataSource><URL>{self.url}</URL></OGRWFSDataSource>",
            "wms.xml": f'<GDAL_WMS><Service name="TMS"><ServerUrl>{self.url}</ServerUrl></Service>'
                       "<DataWindow><TileLevel>0</TileLevel></DataWindow></GDAL_WMS>",
            "a.kml": '<?xml version="1.0"?><kml xmlns="http://www.opengis.net/kml/2.2"><Document>'
                     f"<NetworkLink><Region/><Link><href>{self.url}.kml</href></Link></NetworkLink>"
                     "</Document></kml>",
            "a.yaml": f"image: {remote}\nresolution: 1\norigin: [0, 0, 0]\nnegate: 0\n"
                      "free_thresh: 0.2\noccupied_thresh: 0.6\n",
            "a.mrf": remote_header(remote),
        }.items():
            self.build(self.write(name, text), 1)
        for name in remote, self.url:
            self.build(name, 1)
        # GDAL by itself does follow them, and the listener sees it.
        harness.run("gdalinfo", "-checksum", self.folder / "a.mrf", status=None, env={**os.environ, **DIRECT})
        self.assertGreater(self.visits, 0)
