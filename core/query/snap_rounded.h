/* Free points that stay free in text of few digits. */
#ifndef EHL_QUERY_SNAP_ROUNDED_H
#define EHL_QUERY_SNAP_ROUNDED_H

#include "core/query/query.h"

#define EHL_MAX_DECIMALS 15

/* A snapped point lies on a wall, and to round it moves it inside half the time. This gives, of the free
 * points with at most `decimals` decimals that the snapped point sees, the nearest to it. EHL_UNREACHABLE
 * when there is none within 32 units of the last decimal. */
EhlStatus ehl_query_snap_rounded(EhlQuery *query, EhlPoint point, unsigned decimals, EhlPoint *snapped);

#endif
