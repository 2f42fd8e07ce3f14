/* Keeps GDAL to the input. All its reading and writing of files goes through here, and all its network file
 * systems and requests fail. */
#ifndef EHL_TOOLS_BUILDER_GDAL_GUARD_H
#define EHL_TOOLS_BUILDER_GDAL_GUARD_H

#include "core/base/error.h"

/* Once, after the drivers are registered. */
EhlStatus guard_install(EhlError *error);

/* Lets GDAL read `path`, which is absolute, and its companions: all that a folder holds, or the files beside
 * a file whose names start with its stem and a dot. GDAL's own data files are always allowed. */
EhlStatus guard_allow(const char *path, EhlError *error);

/* Lets GDAL write, but only into a temporary folder: a companion that it makes goes there. Gives the folder.
 */
EhlStatus guard_allow_writing(const char **folder, EhlError *error);

/* Takes both back, and removes the temporary folder. */
void guard_forbid_all(void);

#endif
