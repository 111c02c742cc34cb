/** When archives are made: each night, or when an operator asks. */
@NullMarked
package weft.archive.plan;

import org.jspecify.annotations.NullMarked;
