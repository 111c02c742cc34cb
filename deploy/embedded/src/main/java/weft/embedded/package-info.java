/** Runs the broker and the five services on loopback, with nothing but a JDK. */
@NullMarked
package weft.embedded;

import org.jspecify.annotations.NullMarked;
