/* Opening a file with GDAL. GDAL's state is the process's, so one thread may read one input at a time. */
#ifndef EHL_TOOLS_BUILDER_GDAL_DATASET_H
#define EHL_TOOLS_BUILDER_GDAL_DATASET_H

#include "tools/builder/formats/layer.h"
#include "tools/builder/libraries/gdal.h"
#include "tools/builder/text/text.h"

/* Loads GDAL and confines it to the file or folder at `path`. *name is what GDAL must call it. The caller
 * frees that, and calls gdal_end, also after a failure. */
EhlStatus gdal_begin(const char *path, char **name, EhlError *error);

/* Passes GDAL's warnings on to the layer, which may be NULL. */
void gdal_end(const Layer *layer);

/* The first failure that GDAL has reported since the last call. It reports some and carries on, as it does
 * for a damaged record, so call this whatever a function returns. */
EhlStatus gdal_status(EhlError *error);

/* Reads a whole file of GDAL's, as file_load does. */
EhlStatus gdal_load_file(const char *name, Bytes *bytes, EhlError *error);

typedef struct {
    GDALDatasetH handle; /* NULL when no driver knows the file */
    GDALDriverH driver;
    const char *format; /* the driver's short name */
} Dataset;

/* `kinds` are GDAL_OF_VECTOR, GDAL_OF_RASTER or both. The caller closes it, also after a failure. */
EhlStatus dataset_open(const char *name, unsigned kinds, Dataset *dataset, EhlError *error);
void dataset_close(Dataset *dataset);

/* Gives the layer a coordinate system, which may be NULL. */
EhlStatus dataset_take_system(OGRSpatialReferenceH system, Layer *layer, EhlError *error);

#endif
