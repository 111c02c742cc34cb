package weft.gateway.dashboard;

import java.util.List;
import java.util.stream.Stream;
import weft.client.ApiRequest;
import weft.gateway.accounts.Account;
import weft.model.ProjectName;
import weft.protocol.accounts.Role;
import weft.protocol.archive.Agent;
import weft.protocol.archive.ArchiveJob;
import weft.protocol.archive.Disc;
import weft.protocol.archive.Overview;

/** The buttons that a viewer's roles allow. */
record Buttons(Account viewer, List<Agent> agents) {
  private static final int MOST_PROJECTS = 3;

  List<Button> of(Overview.Need need) {
    String subject = need.subject();
    Stream<Button> buttons =
        switch (need.kind()) {
          case OVERDUE, NOT_SAFE ->
              need.projects().size() > MOST_PROJECTS
                  ? ifOperator(Button.page("Plans", "/plans"))
                  : need.projects().stream()
                      .flatMap(
                          project ->
                              archive(
                                  project,
                                  need.projects().size() > 1
                                      ? "Archive " + project + " now"
                                      : "Archive now"));
          case FAILED -> ofArchive(subject, need.projects(), true);
          case WAITING -> Stream.concat(eject(), ofArchive(subject, need.projects(), false));
          case NO_BLANK -> Stream.concat(eject(), check());
          case SILENT_AGENT -> subject.isEmpty() ? check() : forget(subject);
          case FAULTY_DRIVE ->
              Stream.concat(
                  disc(subject.substring(subject.lastIndexOf('/') + 1), "Read it again", "verify"),
                  forget(subject.substring(0, subject.lastIndexOf('/'))));
          case FAILING_DISC ->
              Stream.of(
                      disc(subject, "Read it again", "verify"),
                      disc(subject, "Retire", "retire"),
                      disc(subject, "Mark as lost", "lost"))
                  .flatMap(each -> each);
          case CHECK_DUE -> Stream.concat(eject(), disc(subject, "Mark as lost", "lost"));
          case UNSHELVED -> Stream.concat(shelve(subject, "/"), eject());
          case UNNEEDED -> disc(subject, "Retire", "retire");
          case UNPROVEN_KEY -> ifOperator(Button.page("Plans", "/plans"));
          case MISSING_COPY, PURGED_CONTENT -> ifOperator(Button.page("Discs", "/discs"));
          case DAMAGE ->
              Stream.of(Button.page("Find the discs", "/projects/" + subject + "/discs"));
          case LOW_SPACE, REMOTE_FAULT, CLOCK -> check();
        };
    return buttons.toList();
  }

  List<Button> of(Overview.Safety project) {
    return project.protection() == Overview.Protection.NO_COPY
        ? archive(project.project(), "Archive now").toList()
        : List.of();
  }

  List<Button> of(ArchiveJob job, boolean interrupted) {
    return job.state().isPending()
        ? ofArchive(
                job.id().toString(),
                job.projects().stream().map(ArchiveJob.Member::name).toList(),
                interrupted || job.state() == ArchiveJob.State.FAILED)
            .toList()
        : List.of();
  }

  List<Button> of(Agent agent) {
    return (agent.online() ? eject(agent, "Eject") : forget(agent.name())).toList();
  }

  List<Button> of(Disc disc) {
    String back = "/discs/" + disc.name();
    return disc.retired() != null
        ? List.of()
        : Stream.of(
                shelve(disc.name(), back),
                disc(disc.name(), "Read it again", "verify?back=" + back),
                disc(disc.name(), "Retire", "retire?back=" + back),
                disc(disc.name(), "Mark as lost", "lost?back=" + back))
            .flatMap(each -> each)
            .toList();
  }

  private Stream<Button> archive(ProjectName project, String label) {
    return viewer.has(Role.OPERATOR, project)
        ? Stream.of(Button.post(label, "/projects/" + project + "/archive"))
        : Stream.empty();
  }

  private Stream<Button> ofArchive(String id, List<ProjectName> projects, boolean failed) {
    return (projects.isEmpty()
            ? viewer.has(Role.OPERATOR, null)
            : projects.stream().allMatch(project -> viewer.has(Role.OPERATOR, project)))
        ? Stream.of(
                Button.post("Retry", "/archives/" + id + "/retry"),
                Button.post("Cancel", "/archives/" + id + "/cancel"))
            .skip(failed ? 0 : 1)
        : Stream.empty();
  }

  private Stream<Button> disc(String name, String label, String verb) {
    return ifOperator(Button.post(label, "/discs/" + name + "/" + verb));
  }

  private Stream<Button> shelve(String name, String back) {
    return ifOperator(new Button("Shelve", "/discs/" + name + "/shelve?back=" + back, false, true));
  }

  private Stream<Button> eject() {
    return agents.stream()
        .filter(agent -> agent.online() && agent.burning() == null)
        .flatMap(agent -> eject(agent, "Eject on " + agent.name()));
  }

  /** A simulated loader keeps no disc in its tray. */
  private Stream<Button> eject(Agent agent, String label) {
    return agent.recorder().device().startsWith("sim-loader:")
        ? Stream.empty()
        : ifOperator(Button.post(label, "/agents/" + ApiRequest.encode(agent.name()) + "/eject"));
  }

  private Stream<Button> forget(String agent) {
    return ifOperator(Button.post("Forget", "/agents/" + ApiRequest.encode(agent) + "/forget"));
  }

  /** For what is mended on a machine, and not in Weft. */
  private Stream<Button> check() {
    return ifOperator(Button.page("Check the server", "/doctor"));
  }

  private Stream<Button> ifOperator(Button button) {
    return viewer.has(Role.OPERATOR, null) ? Stream.of(button) : Stream.empty();
  }
}
