/** Self-contained HTML reports with SVG plots. */
@NullMarked
package dev.sojourn.cli.report;

import org.jspecify.annotations.NullMarked;
