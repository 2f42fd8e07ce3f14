/* Declaring our tables in a GeoPackage's gpkg_extensions. In any other database these do nothing. */
#ifndef EHL_TOOLS_DATABASE_GEOPACKAGE_H
#define EHL_TOOLS_DATABASE_GEOPACKAGE_H

#include "tools/database/database.h"

EhlStatus geopackage_register(Database *database, EhlError *error);

/* Also drops gpkg_extensions itself, if it was made for our sake and nobody else has used it since. */
EhlStatus geopackage_unregister(Database *database, EhlError *error);

#endif
