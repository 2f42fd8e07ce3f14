/* Lines as short SVG path data: whole numbers, relative moves, and straight runs as one step. */
#ifndef EHL_TOOLS_PLOT_PEN_H
#define EHL_TOOLS_PLOT_PEN_H

#include <stdint.h>
#include <stdio.h>

#include "tools/plot/view.h"

/* Path data counts in fractions of a pixel. */
enum { SPOTS_A_PIXEL = 4 };

typedef struct {
    int32_t x, y;
} Spot;

static inline bool same_spot(Spot a, Spot b) {
    return a.x == b.x && a.y == b.y;
}

/* A point of the plane. One outside the picture moves to the nearest spot of a frame just out of sight. */
Spot spot_of(const View *view, EhlPoint plane);

enum { MOST_SEGMENT_SPOTS = 6 };

/* The spots that draw a segment, from spot_of(a) to spot_of(b). Its parts outside the frame run along the
 * frame, so a ring still encloses the same part of the picture. Returns how many there are. */
int spots_of_segment(const View *view, EhlPoint a, EhlPoint b, Spot spots[MOST_SEGMENT_SPOTS]);

/* Writes one path element. */
typedef struct {
    FILE *out;
    const View *view;
    Spot written; /* where the data so far ends */
    Spot at;      /* the end of a step that is held back, in case the next goes on from it */
} Pen;

#define NO_FILL UINT32_MAX

/* Starts the group that a layer's paths go in. The caller writes its closing tag. */
void pen_open_group(FILE *out, const char *id, double opacity);

/* Colours are 0xRRGGBB. A fill follows the even-odd rule. */
Pen pen_open(FILE *out, const View *view, uint32_t fill, uint32_t stroke, double pixels);

void pen_close(Pen *pen);

void pen_move(Pen *pen, Spot to);

void pen_line(Pen *pen, Spot to);

/* A line of no length, which round caps turn into a disc. */
void pen_dot(Pen *pen, Spot at);

#endif
