package weft.make.scheduler;

import weft.make.graph.Disk;
import weft.make.graph.SccsAccess;
import weft.make.makefile.Makefile;
import weft.make.output.Console;
import weft.make.process.Children;
import weft.make.process.Shell;

/** What every job of a build works with. */
public record JobContext(
    Makefile makefile,
    Disk disk,
    SccsAccess histories,
    Shell shell,
    Children children,
    Console console) {}
