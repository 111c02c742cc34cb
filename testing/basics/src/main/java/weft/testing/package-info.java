/** What tests need from the machine. A missing part skips a test by name, and fails it in CI. */
@NullMarked
package weft.testing;

import org.jspecify.annotations.NullMarked;
