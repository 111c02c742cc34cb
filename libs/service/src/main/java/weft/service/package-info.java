/** What every service needs once. */
@NullMarked
package weft.service;

import org.jspecify.annotations.NullMarked;
