package weft.gateway.accounts;

import static java.util.Objects.requireNonNull;

import jakarta.inject.Singleton;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jdbi.v3.core.Handle;
import org.jspecify.annotations.Nullable;
import weft.model.ProjectName;
import weft.model.ProjectPath;
import weft.protocol.Problem;
import weft.protocol.ServerReason;
import weft.protocol.accounts.Grant;
import weft.protocol.accounts.Member;
import weft.protocol.accounts.NewUser;
import weft.protocol.accounts.Rights;
import weft.protocol.accounts.Role;
import weft.protocol.accounts.User;
import weft.service.database.Database;

/** The users and their roles. */
@Singleton
public final class Users {
  /** Stands for all projects in the table; no project has this name. */
  private static final String ALL = "*";

  private static final int MOST_FOLDERS = 100;

  private final Database database;

  Users(Database database) {
    this.database = database;
  }

  public User named(String name) {
    return database.read(sql -> named(sql, name));
  }

  /** A page, by name. */
  public List<User> list(String after, int limit) {
    return database.read(
        sql ->
            sql.select(
                    "select * from account where folded > ? order by folded limit ?",
                    fold(after),
                    limit)
                .map((row, _) -> user(sql, row))
                .list());
  }

  public Set<String> disabled() {
    return database.read(
        sql -> sql.select("select name from account where disabled").mapTo(String.class).set());
  }

  /** The roles on the project itself and on its folders, of a page of users. */
  public List<Member> members(ProjectName project, String after, int limit) {
    return database.read(
        sql ->
            sql
                .select(
                    "select name from account where folded > ? and name in (select account from account_role where project = ? union select account from folder_role where project = ?) order by folded limit ?",
                    fold(after),
                    project,
                    project,
                    limit)
                .mapTo(String.class)
                .list()
                .stream()
                .flatMap(
                    name ->
                        grants(sql, name).stream()
                            .filter(grant -> project.equals(grant.project()))
                            .map(grant -> new Member(name, grant.role(), grant.path())))
                .toList());
  }

  /** Replaces the user's role on that folder, on the project or, without one, on all. */
  public void grant(Member member, @Nullable ProjectName project) {
    change(
        member.user(),
        sql -> grant(sql, member.user(), new Grant(member.role(), project, member.path())));
  }

  public void revoke(String name, @Nullable ProjectName project, @Nullable ProjectPath path) {
    change(
        name,
        sql -> {
          int revoked =
              path == null
                  ? sql.execute(
                          "delete from account_role where account = ? and project = ?",
                          name,
                          key(project))
                      + sql.execute(
                          "delete from folder_role where account = ? and project = ?",
                          name,
                          key(project))
                  : sql.execute(
                      "delete from folder_role where account = ? and project = ? and path = ?",
                      name,
                      key(project),
                      path);
          if (revoked == 0) {
            throw Problem.Kind.NOT_FOUND.because(
                name
                    + " has no role on "
                    + Grant.place(project, path)
                    + (project == null ? "" : " itself"),
                ServerReason.NO_SUCH_GRANT);
          }
        });
  }

  public User setDisabled(String name, boolean disabled) {
    change(
        name, sql -> sql.execute("update account set disabled = ? where name = ?", disabled, name));
    return named(name);
  }

  /** False if the name is taken. */
  static boolean insert(Handle sql, String name) {
    return sql.execute(
            "insert into account (name, folded, disabled) values (?, ?, ?) on conflict do nothing",
            name,
            fold(name),
            false)
        == 1;
  }

  static void grant(Handle sql, String name, Grant grant) {
    if (grant.path() != null) {
      grantOnFolder(sql, name, grant);
      return;
    }
    sql.execute(
        "insert into account_role (account, project, role) values (?, ?, ?) on conflict (account, project) do update set role = excluded.role",
        name,
        key(grant.project()),
        grant.role());
  }

  private static void grantOnFolder(Handle sql, String name, Grant grant) {
    sql.execute(
        "insert into folder_role (account, project, path, role) values (?, ?, ?, ?) on conflict (account, project, path) do update set role = excluded.role",
        name,
        key(grant.project()),
        requireNonNull(grant.path()),
        grant.role());
    List<ProjectPath> folders =
        grants(sql, name).stream()
            .filter(each -> Objects.equals(each.project(), grant.project()))
            .flatMap(each -> Stream.ofNullable(each.path()))
            .toList();
    if (folders.size() > MOST_FOLDERS || Rights.encoded(folders).length() > Rights.FOLDER_CHARS) {
      throw Problem.Kind.TOO_LARGE.because(
          "a user can have roles on 100 folders of a project, whose names have 8,000 characters together",
          "give a role on a folder above some of them");
    }
  }

  static List<Grant> grants(Handle sql, String name) {
    return sql.select(
            "select project, role, '' as path from account_role where account = ? union all select project, role, path from folder_role where account = ? order by project, path",
            name,
            name)
        .map(
            (row, _) ->
                new Grant(
                    Role.valueOf(row.getString("role")),
                    row.getString("project").equals(ALL)
                        ? null
                        : new ProjectName(row.getString("project")),
                    row.getString("path").isEmpty()
                        ? null
                        : new ProjectPath(row.getString("path"))))
        .list();
  }

  static User named(Handle sql, String name) {
    NewUser.requireName(name);
    return sql.select("select * from account where name = ?", name)
        .map((row, _) -> user(sql, row))
        .findOne()
        .orElseThrow(
            () ->
                Problem.Kind.NOT_FOUND.because(
                    "there is no user " + name, "check the spelling and the letter case"));
  }

  private void change(String name, Consumer<Handle> change) {
    database.update(
        sql -> {
          // Locks the administrators' rows, so that two cannot remove each other at once.
          sql.execute(
              "update account_role set role = role where project = ? and role = ?",
              ALL,
              Role.ADMINISTRATOR);
          named(sql, name);
          change.accept(sql);
          if (sql.select(
                      "select count(*) from account_role r join account a on a.name = r.account where r.project = ? and r.role = ? and not a.disabled",
                      ALL,
                      Role.ADMINISTRATOR)
                  .mapTo(Integer.class)
                  .one()
              == 0) {
            throw Problem.Kind.CONFLICT.because(
                name + " is the last administrator of all projects",
                "first give another user that role");
          }
        });
  }

  private static User user(Handle sql, ResultSet row) throws SQLException {
    return new User(
        row.getString("name"), row.getBoolean("disabled"), grants(sql, row.getString("name")));
  }

  private static String key(@Nullable ProjectName project) {
    return project == null ? ALL : project.value();
  }

  private static String fold(String name) {
    return name.toLowerCase(Locale.ROOT).replace('\0', ' ');
  }
}
