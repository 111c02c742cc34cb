/** Backs up and loads what a service stores, in a form that both databases take. */
@NullMarked
package weft.service.store;

import org.jspecify.annotations.NullMarked;
