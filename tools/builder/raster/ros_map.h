/* A robot's occupancy map as ROS saves it: a YAML file that names an image and says how to read it. */
#ifndef EHL_TOOLS_BUILDER_RASTER_ROS_MAP_H
#define EHL_TOOLS_BUILDER_RASTER_ROS_MAP_H

#include "tools/builder/formats/layer.h"

typedef enum { ROS_TRINARY, ROS_SCALE, ROS_RAW } RosMode;

typedef struct {
    EhlSpan image; /* points into the text */
    double resolution, origin[3], free_thresh, occupied_thresh;
    bool negate;
    RosMode mode;
} RosMap;

bool ros_map_detect(const char *text);

EhlStatus ros_map_parse(const char *text, RosMap *map, EhlError *error);

/* The free cells become the layer's polygons. */
EhlStatus ros_map_read(const char *text, Layer *layer, EhlError *error);

#endif
