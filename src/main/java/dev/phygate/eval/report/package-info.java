/** Plots and tables, written as CSV, SVG and one self-contained HTML page. */
@NullMarked
package dev.phygate.eval.report;

import org.jspecify.annotations.NullMarked;
