/**
 * Real databases and a real broker for tests: local ones, or containers with {@code
 * WEFT_TESTCONTAINERS=1}.
 */
@NullMarked
package weft.testing.servers;

import org.jspecify.annotations.NullMarked;
