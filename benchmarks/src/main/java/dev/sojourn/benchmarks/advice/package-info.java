/** What the advice on CPU limits costs the operator. */
@NullMarked
package dev.sojourn.benchmarks.advice;

import org.jspecify.annotations.NullMarked;
