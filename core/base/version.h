#ifndef EHL_BASE_VERSION_H
#define EHL_BASE_VERSION_H

#define EHL_VERSION "0.1.0"
#define EHL_FORMAT_VERSION 2

#endif
