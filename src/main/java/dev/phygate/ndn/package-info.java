/** NDN names and packets (format 0.3), read strictly and kept as the bytes that arrived. */
@NullMarked
package dev.phygate.ndn;

import org.jspecify.annotations.NullMarked;
