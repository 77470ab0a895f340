/** Complex baseband samples, and the recordings and streams that carry them. */
@NullMarked
package dev.phygate.iq;

import org.jspecify.annotations.NullMarked;
