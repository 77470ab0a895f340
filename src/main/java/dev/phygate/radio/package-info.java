/** The radio head: sends the gateway the bursts that a receiver hears. */
@NullMarked
package dev.phygate.radio;

import org.jspecify.annotations.NullMarked;
