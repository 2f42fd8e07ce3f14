"""Runs the blocks of docs/qgis.md in QGIS, in the walk-through's folder. Renders map.png, and prints what the
layers hold as JSON."""
import json
import pathlib
import re

from qgis import core
from qgis.PyQt.QtCore import QSize
from qgis.PyQt.QtGui import QColor

PAGE = pathlib.Path(__file__).resolve().parents[3] / "docs/qgis.md"
# From the top down.
SYMBOLS = {
    "homes": (core.QgsMarkerSymbol, {"color": "white", "outline_width": "0.5", "size": "3"}),
    "stops": (core.QgsMarkerSymbol, {"name": "square", "color": "#222", "size": "3"}),
    "paths": (core.QgsLineSymbol, {"color": "#d7191c", "width": "0.6"}),
    "buildings": (core.QgsFillSymbol, {"color": "#aab0bb", "outline_color": "#3d4450"}),
    "reach": (core.QgsFillSymbol, {"color": "#cfe6f5", "outline_color": "#0072b2"}),
}


def style(layer):
    kind, properties = SYMBOLS[layer.name()]
    layer.setRenderer(core.QgsSingleSymbolRenderer(kind.createSimple(properties)))
    if layer.name() == "buildings":
        fill = core.QgsProperty.fromExpression("if(kind = 'roof', '170,176,187,60', '#aab0bb')")
        layer.renderer().symbol().symbolLayer(0).setDataDefinedProperty(core.QgsSymbolLayer.PropertyFillColor,
                                                                        fill)
    if layer.name() in ("homes", "stops", "buildings"):
        label = core.QgsPalLayerSettings()
        label.fieldName, label.dist = "name", 2
        layer.setLabeling(core.QgsVectorLayerSimpleLabeling(label))
        layer.setLabelsEnabled(True)


def render(layers):
    settings = core.QgsMapSettings()
    settings.setLayers(list(layers.values()))
    settings.setDestinationCrs(core.QgsCoordinateReferenceSystem("EPSG:3857"))
    settings.setOutputSize(QSize(760, 340))
    settings.setBackgroundColor(QColor("white"))
    extent = settings.layerExtentToOutputExtent(layers["buildings"], layers["buildings"].extent())
    extent.scale(1.45)
    settings.setExtent(extent)
    job = core.QgsMapRendererParallelJob(settings)
    job.start()
    job.waitForFinished()
    image = job.renderedImage()
    image.save("map.png")
    return {image.pixelColor(x, y).name() for x in range(image.width()) for y in range(image.height())}


def describe(layer):
    return {"system": layer.crs().authid(), "type": core.QgsWkbTypes.displayString(layer.wkbType()),
            "rows": [feature.attributes() for feature in layer.getFeatures()],
            "valid": all(feature.geometry().isGeosValid() for feature in layer.getFeatures())}


def main():
    console = {}
    for block in re.findall(r"```python\n(.*?)```", PAGE.read_text(), re.S):
        exec(block, console)
    layers = {name: core.QgsProject.instance().mapLayersByName(name)[0] for name in SYMBOLS}
    for layer in layers.values():
        style(layer)
    offered = [layer.name() for layer in core.QgsProviderRegistry.instance().querySublayers("city.gpkg")]
    print(json.dumps({"colours": sorted(render(layers)), "offered": offered,
                      **{name: describe(layers[name]) for name in ("paths", "reach")}}))


if __name__ == "__main__":
    application = core.QgsApplication([], False)
    application.initQgis()
    main()
    core.QgsProject.instance().clear()
    application.exitQgis()
