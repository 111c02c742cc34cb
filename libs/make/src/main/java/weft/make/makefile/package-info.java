/** What a makefile says: its macros and rules. */
@NullMarked
package weft.make.makefile;

import org.jspecify.annotations.NullMarked;
