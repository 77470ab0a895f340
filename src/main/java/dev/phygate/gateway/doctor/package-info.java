/** The checks of {@code phygate doctor}. */
@NullMarked
package dev.phygate.gateway.doctor;

import org.jspecify.annotations.NullMarked;
