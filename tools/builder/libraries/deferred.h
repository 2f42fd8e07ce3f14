/* PROJ and SpatiaLite bring some fifty shared libraries, which take longer to load than a small map takes to
 * index. So the tool is not linked with them: this folder defines their functions, and each loads the real
 * one when it is first called. Call them from one thread at a time. */
#ifndef EHL_TOOLS_BUILDER_LIBRARIES_DEFERRED_H
#define EHL_TOOLS_BUILDER_LIBRARIES_DEFERRED_H

/* Fills *cache on the first call, and returns it. A library that is not installed ends the program with a
 * message, as it would have at start-up; inputs are read before anything is written. */
void *deferred_function(const char *soname, const char *name, void **cache);

/* The real function, from the library that the file's `soname` names. */
#define DEFERRED(function)                                                                                   \
    __extension__({                                                                                          \
        static void *cache;                                                                                  \
        (__typeof__(&(function)))deferred_function(soname, #function, &cache);                               \
    })

#endif
