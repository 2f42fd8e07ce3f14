/* What the method accepts. Past these limits comes EHL_LIMIT. */
#ifndef EHL_BASE_LIMITS_H
#define EHL_BASE_LIMITS_H

#define EHL_MAX_VERTICES 10000000
#define EHL_MAX_CORNERS 2000000 /* a region's key has 21 bits for a hub */
#define EHL_MAX_CELLS 100000000
#define EHL_MAX_LANDMARKS 128
#define EHL_MAX_QUERY_SIDES 10000000 /* of the geometry in one question */
#define EHL_MAX_TARGETS 1000000000
#define EHL_MAX_THREADS 256
#define EHL_MAX_NESTING 64 /* of brackets in WKT and JSON, and of collections in a blob */
/* Between these, no product in an exact predicate overflows or underflows. */
#define EHL_MAX_COORDINATE 1e15
#define EHL_MIN_EXTENT 1e-30
#define EHL_MAX_QUERY_COORDINATE 1e100

#endif
