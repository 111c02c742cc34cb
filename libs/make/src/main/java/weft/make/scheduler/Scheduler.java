package weft.make.scheduler;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import java.io.IOException;
import java.io.InterruptedIOException;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.LinkedBlockingQueue;
import org.jspecify.annotations.Nullable;
import weft.make.graph.KeptState;
import weft.make.graph.OutOfDateCheck;
import weft.make.graph.TargetGraph;
import weft.make.graph.Work;
import weft.make.makefile.MakeException;
import weft.make.makefile.Prerequisite;
import weft.make.makefile.Special;
import weft.make.scheduler.Walk.Visit;

/**
 * Makes goals. One thread walks and judges, and stops while a job has no slot; so with one slot,
 * each target is looked at only after the jobs before it have ended.
 */
public final class Scheduler implements AutoCloseable {
  private static final int RETRY_MILLIS = 20;

  private record Job(Visit visit, Work work, boolean alone) {}

  private record Ended(Job job, JobOutcome outcome) {}

  private final JobContext site;
  private final Policy policy;
  private final JobSlots slots;
  private final Walk walk;
  private final OutOfDateCheck judge;
  private final JobRunner runner;
  private final BlockingQueue<Ended> ended = new LinkedBlockingQueue<>();

  private final SharedFiles shared = new SharedFiles();
  private @Nullable ExecutorService threads;
  private @Nullable Job unstarted;
  private int running;
  private boolean oneRunsAlone;
  private int started;
  private JobOutcome outcome = JobOutcome.MADE;
  private boolean stopped;

  public Scheduler(
      JobContext site,
      TargetGraph graph,
      OutOfDateCheck judge,
      Policy policy,
      JobSlots slots,
      @Nullable KeptState state) {
    this.site = site;
    this.judge = judge;
    this.policy = policy;
    this.slots = slots;
    walk = new Walk(graph, policy.shuffle());
    runner = new JobRunner(site, policy, state, slots.limit() > 1);
  }

  /** How many jobs there have been. */
  public int jobsStarted() {
    return started;
  }

  /** Every failure has been reported when this returns. */
  public JobOutcome make(Prerequisite goal) throws IOException {
    outcome = JobOutcome.MADE;
    stopped = false;
    if (site.makefile().hasConditionals()) {
      walk.forgetMade();
      judge.forgetMade();
    }
    try {
      Visit visit = walk.start(goal);
      while (!visit.hasEnded() && !isStopped()) {
        if (!advance()) {
          if (running == 0) {
            throw walk.cycleFrom(visit);
          }
          awaitJob();
        }
      }
      outcome = visit.hasFailed() && outcome == JobOutcome.MADE ? JobOutcome.FAILED : outcome;
    } catch (IOException e) {
      site.console().complain(MakeException.report(e));
      outcome = JobOutcome.FAILED;
      stopped = true;
    }
    while (running > 0) {
      awaitJob();
    }
    if (isStopped()) {
      walk.abandon();
      shared.clear();
      unstarted = null;
    }
    return site.children().isStopping() ? JobOutcome.FAILED : outcome;
  }

  private boolean isStopped() {
    return stopped || site.children().isStopping();
  }

  /** Takes one step. Returns false if none can be taken until a job ends. */
  private boolean advance() throws IOException {
    Ended done = running == 0 ? null : ended.poll();
    if (done != null) {
      finish(done);
    } else if (unstarted != null) {
      return tryToStart(unstarted);
    } else if (oneRunsAlone) {
      return false;
    } else {
      Visit released = shared.nextReleased();
      Visit visit = released == null ? walk.next() : released;
      if (visit == null) {
        return false;
      }
      consider(visit);
    }
    return true;
  }

  private void consider(Visit visit) {
    if (visit.hasFailed()) {
      walk.end(visit, true);
    } else if (!shared.holdsBack(visit)) {
      try {
        Work work = judge.workFor(visit.node());
        if (work == null) {
          walk.end(visit, false);
        } else {
          unstarted = new Job(visit, work, runsAlone(visit.node().name()));
        }
      } catch (IOException e) {
        site.console().complain(MakeException.report(e));
        end(visit, JobOutcome.FAILED);
      }
    }
  }

  private boolean runsAlone(String target) {
    return site.makefile().marked(Special.NO_PARALLEL).contains(target)
        || site.makefile().marked(Special.LOCAL).contains(target)
        || (site.makefile().isBare(Special.NO_PARALLEL)
            && !site.makefile().marked(Special.PARALLEL).contains(target));
  }

  private boolean tryToStart(Job job) throws IOException {
    if (running > 0 && (job.alone() || !slots.take(running))) {
      return false;
    }
    unstarted = null;
    running++;
    started++;
    oneRunsAlone = job.alone();
    shared.take(job.visit());
    site.disk().expectChanges();
    if (slots.limit() == 1) {
      finish(new Ended(job, runner.run(job.work())));
      return true;
    }
    if (threads == null) {
      threads = Executors.newCachedThreadPool();
    }
    threads.execute(
        () -> {
          JobOutcome result = JobOutcome.FAILED;
          try {
            result = runner.run(job.work());
          } finally {
            ended.add(new Ended(job, result));
          }
        });
    return true;
  }

  private void awaitJob() throws IOException {
    try {
      boolean wantsSlot = unstarted != null && slots.isShared() && running < slots.limit();
      Ended done = wantsSlot ? ended.poll(RETRY_MILLIS, MILLISECONDS) : ended.take();
      if (done != null) {
        finish(done);
      }
    } catch (InterruptedException e) {
      throw new InterruptedIOException("interrupted");
    }
  }

  private void finish(Ended done) throws IOException {
    running--;
    oneRunsAlone = false;
    slots.release(running);
    Visit visit = done.job().visit();
    boolean made = done.outcome() == JobOutcome.MADE;
    if (made) {
      judge.made(done.job().work());
    } else {
      judge.failed(done.job().work());
    }
    shared.release(visit);
    end(visit, done.outcome());
  }

  private void end(Visit visit, JobOutcome result) {
    outcome = outcome.or(result);
    stopped |=
        result == JobOutcome.OUTDATED || (result == JobOutcome.FAILED && !policy.keepGoing());
    walk.end(visit, result != JobOutcome.MADE);
  }

  @Override
  public void close() {
    if (threads != null) {
      threads.close();
    }
  }
}
