/* Declaring our tables in a GeoPackage. In any other database these do nothing. */
#ifndef EHL_EXT_STORE_GEOPACKAGE_H
#define EHL_EXT_STORE_GEOPACKAGE_H

#include "ext/store/script.h"

void ehl_geopackage_register(EhlScript *script);

/* Also drops gpkg_extensions itself, if it was made for our sake and nobody else has used it since. */
void ehl_geopackage_unregister(EhlScript *script);

#endif
