/* What every step of the cleaning is handed: the surface, the tolerance, and where to report. */
#ifndef EHL_TOOLS_BUILDER_CLEAN_JOB_H
#define EHL_TOOLS_BUILDER_CLEAN_JOB_H

#include "tools/builder/report.h"

typedef struct {
    const InputOptions *options;
    const EhlEllipsoid *globe; /* NULL in the plane; else coordinates are degrees and widths are metres */
    double tolerance;          /* a difference of coordinates this small is rounding */
    const char *stage;
    double from, to; /* this job's stretch of the stage's progress */
    EhlError *error;
} Job;

/* The part of a job between two shares of it. */
static inline Job job_part(Job job, double from, double to) {
    double start = job.from, length = job.to - job.from;
    job.from = start + length * from;
    job.to = start + length * to;
    return job;
}

/* For item `done` of `count` in a loop. EHL_INTERRUPTED once the build is cancelled. */
static inline EhlStatus job_report(const Job *job, size_t done, size_t count) {
    double share = count ? (double)done / (double)count : 0;
    return report_progress(job->options, job->stage, job->from + (job->to - job->from) * share, job->error);
}

/* The same for a loop whose items take a microsecond or so. */
static inline EhlStatus job_poll(const Job *job, size_t done, size_t count) {
    return done % 1024 == 1023 ? job_report(job, done, count) : EHL_OK;
}

#endif
