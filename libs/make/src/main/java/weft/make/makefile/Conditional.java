package weft.make.makefile;

/** SunPro's {@code target := NAME = value}. The target may be a pattern. */
public record Conditional(
    String target, String name, boolean appends, String value, Location where) {}
