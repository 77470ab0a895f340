/** A site's keys and the life cycle of their certificates. */
@NullMarked
package dev.phygate.gateway.pki;

import org.jspecify.annotations.NullMarked;
