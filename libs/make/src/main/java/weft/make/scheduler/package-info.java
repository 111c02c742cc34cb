/** Walks the graph, and runs jobs as their prerequisites and the limits allow. */
@NullMarked
package weft.make.scheduler;

import org.jspecify.annotations.NullMarked;
