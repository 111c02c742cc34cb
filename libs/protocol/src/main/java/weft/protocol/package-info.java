/** Names, problems, limits and encodings that both ends of every call share. */
@NullMarked
package weft.protocol;

import org.jspecify.annotations.NullMarked;
