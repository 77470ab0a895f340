/** The protocol that carries captures from a radio head to the gateway, free of sockets. */
@NullMarked
package dev.phygate.link.radio;

import org.jspecify.annotations.NullMarked;
