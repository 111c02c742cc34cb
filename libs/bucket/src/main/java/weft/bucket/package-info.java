/** Files in S3-compatible storage. */
@NullMarked
package weft.bucket;

import org.jspecify.annotations.NullMarked;
