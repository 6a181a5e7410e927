/** Admits functions to capacity pools while the risk of overflow allows. */
@NullMarked
package dev.sojourn.operator.pool;

import org.jspecify.annotations.NullMarked;
