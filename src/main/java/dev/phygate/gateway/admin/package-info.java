/** What operators do to a site, whether or not its gateway is running. */
@NullMarked
package dev.phygate.gateway.admin;

import org.jspecify.annotations.NullMarked;
