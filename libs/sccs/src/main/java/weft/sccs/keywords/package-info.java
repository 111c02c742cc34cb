/** Id keywords, and the text that {@code get} gives with them expanded. */
@NullMarked
package weft.sccs.keywords;

import org.jspecify.annotations.NullMarked;
