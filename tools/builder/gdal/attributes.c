#include "tools/builder/gdal/attributes.h"

#include "core/codec/number.h"
#include "tools/builder/report.h"

static bool is_number(OGRFieldType type) {
    return type == OFTInteger || type == OFTInteger64 || type == OFTReal;
}

/* Replaces filter->converted. A name that cannot be decoded is left out, since no condition can spell it. */
static EhlStatus field_name(Filter *filter, OGRFieldDefnH field, const char **name, EhlError *error) {
    EhlStatus status = text_convert(ehl_span_of(gdal.OGR_Fld_GetNameRef(field)), filter->encoding,
                                    &filter->converted, error);
    *name = status ? "" : filter->converted.items;
    return status == EHL_INVALID ? EHL_OK : status;
}

EhlStatus attributes_open(Attributes *attributes, OGRLayerH source, const Layer *layer, const char *encoding,
                          bool has_tags, EhlError *error) {
    OGRFeatureDefnH fields = gdal.OGR_L_GetLayerDefn(source);
    Filter *filter = &attributes->filter;
    *attributes = (Attributes){.field_count = gdal.OGR_FD_GetFieldCount(fields),
                               .tags_field = has_tags ? gdal.OGR_FD_GetFieldIndex(fields, "other_tags") : -1};
    attributes->columns = ehl_array((size_t)attributes->field_count, sizeof(FilterColumn *));
    EhlStatus status = attributes->columns ? filter_open(filter, layer, error) : ehl_no_memory(error);
    filter->encoding = encoding;
    const char *name = NULL, *id = gdal.OGR_L_GetFIDColumn(source);
    for (int i = 0; !status && i < attributes->field_count; i++) {
        OGRFieldDefnH field = gdal.OGR_FD_GetFieldDefn(fields, i);
        if (!(status = field_name(filter, field, &name, error)))
            status = filter_declare(
                filter, name, is_number(gdal.OGR_Fld_GetType(field)) ? VALUE_NUMBER : VALUE_TEXT, error);
    }
    id = *id ? id : "fid";
    bool has_id = gdal.OGR_FD_GetFieldIndex(fields, id) < 0;
    if (!status && has_id)
        status = filter_declare(filter, id, VALUE_NUMBER, error);
    if (!status && has_tags)
        status = filter_declare_rest(filter, error);
    if (!status)
        status = filter_prepare(filter, error);
    for (int i = 0; !status && i < attributes->field_count; i++)
        if (!(status = field_name(filter, gdal.OGR_FD_GetFieldDefn(fields, i), &name, error)))
            attributes->columns[i] = filter_find(filter, name);
    attributes->id_column = !status && has_id ? filter_find(filter, id) : NULL;
    return status;
}

/* Takes the next "string" of a list such as "height"=>"12","roof:shape"=>"flat". NULL at the end. */
static const char *take_quoted(const char *at, EhlText *text) {
    at = at ? strchr(at, '"') : NULL;
    text->count = 0;
    ehl_text_add(text, "", 0);
    while (at && *++at && *at != '"') {
        at += *at == '\\' && at[1];
        ehl_text_add(text, at, 1);
    }
    return at && *at ? at + 1 : NULL;
}

static EhlStatus set_tags(Attributes *attributes, const char *at, EhlError *error) {
    EhlStatus status = EHL_OK;
    while (!status && (at = take_quoted(take_quoted(at, &attributes->key), &attributes->value))) {
        if (attributes->key.is_cut_short || attributes->value.is_cut_short)
            return ehl_no_memory(error);
        FilterColumn *column = filter_find(&attributes->filter, attributes->key.items);
        if (column)
            status = filter_set(&attributes->filter, column, ehl_span_of(attributes->value.items), error);
    }
    return status;
}

/* Numbers keep every digit, and dates are ISO text as in a GeoPackage. */
static const char *field_value(OGRFeatureH feature, int field, char room[64]) {
    OGRFieldType type = gdal.OGR_Fld_GetType(gdal.OGR_F_GetFieldDefnRef(feature, field));
    if (type == OFTReal) {
        double number = gdal.OGR_F_GetFieldAsDouble(feature, field);
        if (isfinite(number))
            *ehl_number_write(room, number) = 0;
        return isfinite(number) ? room : NULL;
    }
    const char *text = gdal.OGR_F_GetFieldAsString(feature, field);
    if (type != OFTDate && type != OFTDateTime)
        return text;
    (void)snprintf(room, 64, "%s", text);
    for (char *at = room; *at; at++)
        *at = (char)(*at == '/' ? '-' : *at == ' ' ? 'T' : *at);
    return room;
}

EhlStatus attributes_set(Attributes *attributes, OGRFeatureH feature, EhlError *error) {
    char room[64];
    EhlStatus status = EHL_OK;
    for (int i = 0; !status && i < attributes->field_count; i++) {
        if ((!attributes->columns[i] && i != attributes->tags_field) ||
            !gdal.OGR_F_IsFieldSetAndNotNull(feature, i))
            continue;
        const char *value = field_value(feature, i, room);
        if (value && attributes->columns[i])
            status = filter_set(&attributes->filter, attributes->columns[i], ehl_span_of(value), error);
        if (!status && i == attributes->tags_field)
            status = set_tags(attributes, value, error);
    }
    if (status || !attributes->id_column)
        return status;
    (void)snprintf(room, sizeof room, "%lld", gdal.OGR_F_GetFID(feature));
    return filter_set(&attributes->filter, attributes->id_column, ehl_span_of(room), error);
}

void attributes_report(const Attributes *attributes) {
    const Filter *filter = &attributes->filter;
    for (size_t i = 0; attributes->tags_field >= 0 && i < filter->columns.count; i++)
        if (!filter->columns.items[i].was_set)
            report_warning(filter->layer->options, "%s: --where: no feature has the tag \"%s\"",
                           filter->layer->path, filter->columns.items[i].name);
}

void attributes_close(Attributes *attributes) {
    filter_close(&attributes->filter);
    free(attributes->columns);
    free(attributes->key.items);
    free(attributes->value.items);
}
