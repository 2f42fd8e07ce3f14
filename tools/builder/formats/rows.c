#include "tools/builder/formats/rows.h"

#include <ctype.h>
#include <stdio.h>

enum { HEX_POINT_DIGITS = 42 };

/* Each gives an authority, its code and a definition for an SRID. A GeoPackage keeps a system that WKT 1
 * cannot express in a column of its own. */
static const char *const SYSTEMS[] = {
    ("SELECT organization, organization_coordsys_id, iif(definition LIKE '%[%', definition, "
     "definition_12_063) "
     "FROM gpkg_spatial_ref_sys WHERE srs_id"),
    "SELECT organization, organization_coordsys_id, definition FROM gpkg_spatial_ref_sys WHERE srs_id",
    "SELECT auth_name, auth_srid, iif(srtext LIKE '%[%', srtext, proj4text) FROM spatial_ref_sys WHERE srid",
    "SELECT auth_name, auth_srid, srtext FROM spatial_ref_sys WHERE srid",
};

EhlSpan field_text(const EhlField *field) {
    const char *text = field->bytes;
    return field->type >= EHL_FIELD_TEXT && field->size ? span_trim((EhlSpan){text, text + field->size})
                                                        : ehl_span_of("");
}

/* WKT is sometimes bound as bytes. */
static bool is_binary(const EhlField *field) {
    return field->type == EHL_FIELD_BLOB && field->size && !ehl_looks_like_wkt(field_text(field));
}

bool field_is_geometry(const EhlField *field) {
    if (is_binary(field))
        return ehl_looks_like_blob(field->bytes, field->size);
    return text_is_geometry(field_text(field));
}

bool text_is_geometry(EhlSpan text) {
    if (ehl_span_starts_with(text, "{")) {
        while (text.start < text.end && !ehl_span_starts_with(text, "\"coordinates\""))
            text.start++;
        return text.start < text.end;
    }
    /* Shorter than a point, digits are more likely an id. */
    if (ehl_looks_like_hex(text))
        return ehl_span_length(text) >= HEX_POINT_DIGITS;
    if (!ehl_looks_like_wkt(text))
        return false;
    while (text.start < text.end && !isdigit((unsigned char)*text.start) &&
           !ehl_span_starts_with(text, "EMPTY"))
        text.start++;
    return text.start < text.end;
}

EhlStatus field_decode(const EhlField *field, EhlDecoded *decoded, EhlError *error) {
    EhlSpan text = field_text(field);
    ehl_shapes_clear(&decoded->shapes);
    decoded->srid = 0;
    if (field->type == EHL_FIELD_NUMBER)
        return ehl_fail(error, EHL_INVALID, "expected WKT or a blob, not the number %g", field->number);
    if (is_binary(field))
        return ehl_decode_blob(field->bytes, field->size, decoded, error);
    if (!ehl_span_length(text))
        return EHL_OK;
    if (field->type == EHL_FIELD_BLOB || !(ehl_span_starts_with(text, "{") || ehl_looks_like_hex(text)))
        return ehl_decode_wkt(text, decoded, error);
    text.end = (const char *)field->bytes + field->size;
    return ehl_decode_text(text, decoded, error);
}

EhlStatus field_read_geometry(const EhlField *field, Layer *layer, EhlError *error) {
    EhlStatus status = field_decode(field, &layer->decoded, error);
    if (!status)
        status = layer_add_decoded(layer, error);
    layer_end_feature(layer, field->type == EHL_FIELD_NULL);
    return status;
}

/* The code may be newer than PROJ, so the definition is kept too. */
static EhlStatus define(void *layer, const EhlField *fields, size_t count, EhlError *error) {
    (void)count;
    char code[32];
    (void)snprintf(code, sizeof code, "EPSG:%.0f", fields[1].number);
    EhlStatus status =
        ehl_span_is(field_text(&fields[0]), "EPSG") ? layer_add_definition(layer, code, error) : EHL_OK;
    const char *text = fields[2].type == EHL_FIELD_TEXT ? field_text(&fields[2]).start : "";
    return !status && strpbrk(text, "[=") ? layer_add_definition(layer, text, error) : status;
}

EhlStatus rows_define_srid(const Rows *rows, Layer *layer, EhlError *error) {
    for (size_t i = 0; layer->srid && !layer->definitions[0] && i < sizeof SYSTEMS / sizeof *SYSTEMS; i++) {
        char sql[256];
        (void)snprintf(sql, sizeof sql, "%s = %d", SYSTEMS[i], (int)layer->srid);
        EhlStatus status = rows->select(rows->context, sql, define, layer, error);
        /* A statement that does not compile is about a table that is not there. */
        if (status && status != EHL_INVALID)
            return status;
    }
    return EHL_OK;
}
