/* Preloaded into the tool, to make one of its steps on the disk go wrong. The environment says how:
 *
 *   FAULT_STEP=N       counts writes, syncs, links and unlinks from 0
 *   FAULT_SIGNAL=N     this signal comes just before that step. Left out, the disk is full from there on
 *   FAULT_NO_TMPFILE   the file system has no nameless files
 *   FAULT_NO_LINKS     nor hard links
 *
 * "fault" goes to stdout when the step is reached. */
#define _GNU_SOURCE /* NOLINT(bugprone-reserved-identifier): glibc's switch for O_TMPFILE */
#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdarg.h>
#include <stdbool.h>
#include <stdlib.h>
#include <sys/syscall.h>
#include <unistd.h>

int faulty_open(const char *path, int flags, ...) __asm__("open");
ssize_t faulty_pwrite(int file, const void *bytes, size_t size, off_t offset) __asm__("pwrite");
ssize_t faulty_pwrite64(int file, const void *bytes, size_t size, off_t offset) __asm__("pwrite64");
int faulty_fsync(int file) __asm__("fsync");
int faulty_fdatasync(int file) __asm__("fdatasync");
int faulty_linkat(int from_folder, const char *from, int to_folder, const char *to,
                  int flags) __asm__("linkat");
int faulty_unlink(const char *path) __asm__("unlink");

static long setting(const char *name) {
    const char *text = getenv(name);
    return text ? strtol(text, NULL, 10) : -1;
}

static int refuse(int cause) {
    errno = cause;
    return -1;
}

/* Takes a step. True when the disk is full by now. */
static bool step(void) {
    static long steps;
    static bool is_full;
    if (steps++ == setting("FAULT_STEP") && write(STDOUT_FILENO, "fault\n", 6) > 0) {
        is_full = setting("FAULT_SIGNAL") < 0;
        if (!is_full)
            (void)raise((int)setting("FAULT_SIGNAL"));
    }
    return is_full;
}

int faulty_open(const char *path, int flags, ...) {
    bool nameless = (flags & O_TMPFILE) == O_TMPFILE;
    if (nameless && getenv("FAULT_NO_TMPFILE"))
        return refuse(EOPNOTSUPP);
    va_list arguments;
    va_start(arguments, flags);
    int mode = nameless || (flags & O_CREAT) ? va_arg(arguments, int) : 0;
    va_end(arguments);
    return (int)syscall(SYS_openat, AT_FDCWD, path, flags, mode);
}

/* A full disk still lets a file be written over, which a rollback relies on. */
ssize_t faulty_pwrite(int file, const void *bytes, size_t size, off_t offset) {
    if (step() && offset + (off_t)size > lseek(file, 0, SEEK_END))
        return refuse(ENOSPC);
    return syscall(SYS_pwrite64, file, bytes, size, offset);
}

ssize_t faulty_pwrite64(int file, const void *bytes, size_t size, off_t offset) {
    return faulty_pwrite(file, bytes, size, offset);
}

/* The tests outlive the tool but not the machine, so there is no need to wait for the disk. */
int faulty_fsync(int file) {
    (void)file;
    step();
    return 0;
}

int faulty_fdatasync(int file) {
    return faulty_fsync(file);
}

int faulty_linkat(int from_folder, const char *from, int to_folder, const char *to, int flags) {
    if (getenv("FAULT_NO_LINKS"))
        return refuse(EPERM);
    return step() ? refuse(ENOSPC) : (int)syscall(SYS_linkat, from_folder, from, to_folder, to, flags);
}

int faulty_unlink(const char *path) {
    step();
    return (int)syscall(SYS_unlinkat, AT_FDCWD, path, 0);
}
