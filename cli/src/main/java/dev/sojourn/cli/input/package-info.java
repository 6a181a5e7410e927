/** Reads what users give: flags, tables and manifests, as people really save them. */
@NullMarked
package dev.sojourn.cli.input;

import org.jspecify.annotations.NullMarked;
