/** The experiments behind {@code phygate evaluate}: the paper's results, and ours beside them. */
@NullMarked
package dev.phygate.eval;

import org.jspecify.annotations.NullMarked;
