/* The life of an EhlConnection, which sqlite3_ehl_init begins. */
#ifndef EHL_EXT_EXTENSION_H
#define EHL_EXT_EXTENSION_H

/* Gives up one of its references, and frees it with the last. A destructor as SQLite takes them. */
void ehl_connection_unreference(void *pointer);

#endif
