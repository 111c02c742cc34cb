/** The values that every part shares. Each is checked once, where it is made. */
@NullMarked
package weft.model;

import org.jspecify.annotations.NullMarked;
