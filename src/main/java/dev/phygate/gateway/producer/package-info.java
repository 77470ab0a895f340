/** The gateway as an NDN producer: what it answers, and what it keeps in NFD's cache. */
@NullMarked
package dev.phygate.gateway.producer;

import org.jspecify.annotations.NullMarked;
