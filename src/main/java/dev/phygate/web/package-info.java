/** The gateway over HTTP: the operator's dashboard, Prometheus metrics and a health probe. */
@NullMarked
package dev.phygate.web;

import org.jspecify.annotations.NullMarked;
