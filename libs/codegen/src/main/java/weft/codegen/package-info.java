/** Writes JSON codecs, HTTP clients and the gateway's resources at compile time. */
@NullMarked
package weft.codegen;

import org.jspecify.annotations.NullMarked;
