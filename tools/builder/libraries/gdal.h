/* The functions of GDAL that the builder calls. */
#ifndef EHL_TOOLS_BUILDER_LIBRARIES_GDAL_H
#define EHL_TOOLS_BUILDER_LIBRARIES_GDAL_H

#include <gdal/cpl_conv.h>
#include <gdal/cpl_http.h>
#include <gdal/gdal.h>
#include <gdal/ogr_srs_api.h>

#include "tools/builder/libraries/deferred.h"

/* clang-format off */
#define GDAL_FUNCTIONS(X) \
    X(CPLCalloc) X(CPLFindFile) X(CPLHTTPSetFetchCallback) X(CPLSetConfigOption) X(CPLSetErrorHandler) \
    X(CPLStrdup) X(CSLAddString) X(CSLDestroy) X(GDALAllRegister) X(GDALClose) X(GDALDatasetExecuteSQL) \
    X(GDALDatasetGetLayer) X(GDALDatasetGetLayerCount) X(GDALDeregisterDriver) X(GDALGetColorEntry) \
    X(GDALGetColorEntryCount) X(GDALGetDriver) X(GDALGetDriverCount) X(GDALGetDriverShortName) \
    X(GDALGetGCPCount) X(GDALGetGeoTransform) X(GDALGetMaskBand) X(GDALGetMetadataItem) \
    X(GDALGetRasterBand) X(GDALGetRasterColorInterpretation) X(GDALGetRasterColorTable) \
    X(GDALGetRasterCount) X(GDALGetRasterDataType) X(GDALGetRasterXSize) X(GDALGetRasterYSize) \
    X(GDALGetSpatialRef) X(GDALIdentifyDriverEx) X(GDALOpenEx) X(GDALRasterIO) X(GDALRegisterDriver) \
    X(OGR_FD_GetFieldCount) X(OGR_FD_GetFieldDefn) X(OGR_FD_GetFieldIndex) X(OGR_FD_GetGeomFieldCount) \
    X(OGR_FD_GetGeomFieldDefn) X(OGR_FD_GetGeomFieldIndex) X(OGR_F_Destroy) X(OGR_F_GetFID) \
    X(OGR_F_GetFieldAsDouble) X(OGR_F_GetFieldAsString) X(OGR_F_GetFieldDefnRef) \
    X(OGR_F_GetGeomFieldRef) X(OGR_F_IsFieldSetAndNotNull) X(OGR_Fld_GetNameRef) X(OGR_Fld_GetType) \
    X(OGR_GFld_GetNameRef) X(OGR_GFld_GetSpatialRef) X(OGR_GFld_GetType) X(OGR_GT_Flatten) \
    X(OGR_GT_GetLinear) X(OGR_G_AddGeometryDirectly) X(OGR_G_Clone) X(OGR_G_DestroyGeometry) \
    X(OGR_G_ExportToIsoWkb) X(OGR_G_ForceTo) X(OGR_G_GetDimension) X(OGR_G_GetGeometryCount) \
    X(OGR_G_GetGeometryRef) X(OGR_G_GetGeometryType) X(OGR_G_GetLinearGeometry) \
    X(OGR_G_HasCurveGeometry) X(OGR_G_RemoveGeometry) X(OGR_G_WkbSizeEx) X(OGR_L_GetFIDColumn) \
    X(OGR_L_GetFeatureCount) X(OGR_L_GetGeomType) X(OGR_L_GetLayerDefn) X(OGR_L_GetName) \
    X(OGR_L_GetNextFeature) X(OGR_L_GetSpatialRef) X(OGR_L_ResetReading) X(OGR_L_TestCapability) \
    X(OSRExportToWktEx) X(OSRGetAuthorityCode) X(OSRGetAuthorityName) X(OSRGetName) X(OSRIsGeographic) \
    X(OSRSetPROJEnableNetwork) X(VSIAllocFilesystemPluginCallbacksStruct) X(VSIFCloseL) X(VSIFOpenL) \
    X(VSIFReadL) X(VSIFree) X(VSIFreeFilesystemPluginCallbacksStruct) X(VSIGetFileSystemsPrefixes) \
    X(VSIInstallPluginHandler) X(VSIReadDir) X(VSIReadDirRecursive) X(VSIStatL)
/* clang-format on */

typedef struct {
    GDAL_FUNCTIONS(DEFERRED_MEMBER)
} GdalFunctions;

extern GdalFunctions gdal;

EhlStatus gdal_load(EhlError *error);

#endif
