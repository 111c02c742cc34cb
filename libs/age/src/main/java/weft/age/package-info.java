/** Encrypts archives to age public keys, and opens them with private ones. */
@NullMarked
package weft.age;

import org.jspecify.annotations.NullMarked;
