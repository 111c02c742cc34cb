/** The one tree layout that export, discs, restore and import share, and its log. */
@NullMarked
package weft.sccs.tree;

import org.jspecify.annotations.NullMarked;
