/** The commands. */
@NullMarked
package dev.phygate.cli;

import org.jspecify.annotations.NullMarked;
