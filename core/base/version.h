#ifndef EHL_BASE_VERSION_H
#define EHL_BASE_VERSION_H

#define EHL_VERSION "0.2.0"
#define EHL_FORMAT_VERSION 2

#endif
