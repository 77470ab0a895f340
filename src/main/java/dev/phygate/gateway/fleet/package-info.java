/** A site's devices as a spreadsheet: CSV in and out. */
@NullMarked
package dev.phygate.gateway.fleet;

import org.jspecify.annotations.NullMarked;
