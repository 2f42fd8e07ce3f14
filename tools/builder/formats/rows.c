#include "tools/builder/formats/rows.h"

#include <stdio.h>

#include "tools/builder/formats/blob.h"
#include "tools/builder/formats/wkt.h"

/* Each gives an authority, its code and WKT for an SRID. */
static const char *const SYSTEMS[] = {
    "SELECT organization, organization_coordsys_id, definition FROM gpkg_spatial_ref_sys WHERE srs_id",
    ("SELECT auth_name, auth_srid, iif(srtext LIKE '%[%', srtext, proj4text || ' +type=crs') "
     "FROM spatial_ref_sys WHERE srid"),
    "SELECT auth_name, auth_srid, srtext FROM spatial_ref_sys WHERE srid",
};

Span field_text(const EhlField *field) {
    const char *text = field->bytes;
    return field->type >= EHL_FIELD_TEXT && field->size ? span_trim((Span){text, text + field->size})
                                                        : span_of("");
}

static bool is_encoded(const EhlField *field) {
    return field->type == EHL_FIELD_BLOB && field->size && blob_detect(field->bytes, field->size);
}

bool field_is_geometry(const EhlField *field) {
    return is_encoded(field) || wkt_detect(field_text(field));
}

/* WKT is sometimes bound as bytes, and then has no terminator. */
static EhlStatus read_wkt(Span text, Layer *layer, EhlError *error) {
    char *copy = strndup(text.start, span_length(text));
    EhlStatus status = copy ? wkt_read_geometry(span_of(copy), layer, error) : ehl_no_memory(error);
    free(copy);
    return status;
}

EhlStatus field_read_geometry(const EhlField *field, Layer *layer, EhlError *error) {
    EhlStatus status = EHL_OK;
    if (field->type == EHL_FIELD_NUMBER)
        status = ehl_fail(error, EHL_INVALID, "expected WKT or a blob, not the number %g", field->number);
    else if (field->type == EHL_FIELD_BLOB && field->size &&
             (is_encoded(field) || !wkt_detect(field_text(field))))
        status = blob_read(field->bytes, field->size, layer, error);
    else if (span_length(field_text(field)))
        status = read_wkt(field_text(field), layer, error);
    layer_end_feature(layer, field->type == EHL_FIELD_NULL);
    return status;
}

static EhlStatus define(void *layer, const EhlField *fields, size_t count, EhlError *error) {
    (void)count;
    char code[32];
    (void)snprintf(code, sizeof code, "EPSG:%.0f", fields[1].number);
    if (span_is(field_text(&fields[0]), "EPSG"))
        return layer_set_definition(layer, code, error);
    const char *text = fields[2].type == EHL_FIELD_TEXT ? field_text(&fields[2]).start : "";
    return strpbrk(text, "[=") ? layer_set_definition(layer, text, error) : EHL_OK;
}

EhlStatus rows_define_srid(const Rows *rows, Layer *layer, EhlError *error) {
    for (size_t i = 0; layer->srid && !layer->definition && i < sizeof SYSTEMS / sizeof *SYSTEMS; i++) {
        char sql[256];
        (void)snprintf(sql, sizeof sql, "%s = %d", SYSTEMS[i], (int)layer->srid);
        EhlStatus status = rows->select(rows->context, sql, define, layer, error);
        /* A statement that does not compile is about a table that is not there. */
        if (status && status != EHL_INVALID)
            return status;
    }
    return EHL_OK;
}
