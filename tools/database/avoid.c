#include "tools/database/avoid.h"

#include "core/codec/encode.h"
#include "tools/builder/crs/crs.h"
#include "tools/builder/sources.h"

Option option_avoid(Texts *sources) {
    return (Option){"avoid", "GEOMETRY",
                    "further obstacles, as WKT, GeoJSON or FILE[:LAYER];\nmay be repeated", read_another,
                    sources};
}

static EhlStatus avoid(Reader *reader, const void *bytes, size_t size, EhlError *error) {
    int code = ehl_avoid(reader->handle, (EhlGeometry){bytes, size});
    reader->query = ehl_handle_reader(reader->handle)->query;
    return code == SQLITE_OK ? EHL_OK
                             : ehl_fail(error, EHL_INVALID, "--avoid: %s", ehl_message(reader->handle));
}

static EhlStatus avoid_shapes(Reader *reader, const Shapes *shapes, EhlError *error) {
    EhlShapes copy = {0};
    bool has_memory = true;
    for (size_t i = 0; i < shapes->parts.count && has_memory; i++) {
        Part part = shapes->parts.items[i];
        has_memory =
            ehl_shapes_add(&copy, (EhlShapeKind)part.kind, shapes->points.items + part.first, part.count);
    }
    EhlEncodable all = ehl_encodable(EHL_TYPE_COLLECTION, 0, &copy);
    char *blob = has_memory ? malloc(ehl_encoded_size(EHL_AS_SPATIALITE, &all)) : NULL;
    EhlStatus status =
        blob ? avoid(reader, blob, ehl_encode(EHL_AS_SPATIALITE, &all, blob), error) : ehl_no_memory(error);
    free(blob);
    ehl_shapes_free(&copy);
    return status;
}

/* The file is read as the walls of a map whose input is an empty layer in the index's system. */
static EhlStatus avoid_file(Reader *reader, const char *source, EhlError *error) {
    Sources files = file_sources(NULL);
    InputOptions options = {.sources = &files};
    int32_t srid = ehl_index_summary(reader->index)->srid;
    Layer layers[] = {{.path = reader->name, .role = ROLE_INPUT, .srid = srid, .options = &options},
                      {.role = ROLE_WALLS, .options = &options}};
    EhlStatus status = files.read_layer(files.context, source, &layers[1], error);
    options.inputs = (Texts){&reader->name, 1, 0};
    if (!status && srid > 0)
        status = crs_resolve(&options, layers, 2, &(Crs){0}, error);
    if (!status)
        status = avoid_shapes(reader, &layers[1].shapes, error);
    layer_free(&layers[0]);
    layer_free(&layers[1]);
    return status;
}

EhlStatus reader_avoid(Reader *reader, const Texts *sources, EhlError *error) {
    EhlStatus status = EHL_OK;
    for (size_t i = 0; i < sources->count && !status; i++) {
        const char *source = sources->items[i];
        status = ehl_looks_like_geometry(ehl_span_of(source)) ? avoid(reader, source, strlen(source), error)
                                                              : avoid_file(reader, source, error);
    }
    return status;
}
