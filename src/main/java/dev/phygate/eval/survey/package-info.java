/** Whether the radios in a site's own recordings can be told apart. */
@NullMarked
package dev.phygate.eval.survey;

import org.jspecify.annotations.NullMarked;
