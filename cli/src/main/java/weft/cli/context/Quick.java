package weft.cli.context;

import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Marks an everyday command, or options that one mixes in. The build turns its picocli annotations
 * into an {@link Arguments}, so that a plain command line is read without picocli, which takes
 * longer to start than such a command takes to run.
 */
@Retention(RetentionPolicy.SOURCE)
@Target(ElementType.TYPE)
public @interface Quick {}
