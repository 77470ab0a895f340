/** The site's SQLite store: the source of truth for devices, keys and readings. */
@NullMarked
package dev.phygate.store;

import org.jspecify.annotations.NullMarked;
