/** The gateway's API, as calls. */
@NullMarked
package weft.workspace.client;

import org.jspecify.annotations.NullMarked;
