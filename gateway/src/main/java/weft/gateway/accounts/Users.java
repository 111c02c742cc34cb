package weft.gateway.accounts;

import jakarta.inject.Singleton;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Consumer;
import org.jdbi.v3.core.Handle;
import org.jspecify.annotations.Nullable;
import weft.model.ProjectName;
import weft.protocol.Problem;
import weft.protocol.ServerReason;
import weft.protocol.accounts.Grant;
import weft.protocol.accounts.Member;
import weft.protocol.accounts.NewUser;
import weft.protocol.accounts.Role;
import weft.protocol.accounts.User;
import weft.service.database.Database;

/** The users and their roles. */
@Singleton
public final class Users {
  /** Stands for all projects in the table; no project has this name. */
  private static final String ALL = "*";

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

  /** A page of those who have a role on the project itself, by name. */
  public Set<String> disabled() {
    return database.read(
        sql -> sql.select("select name from account where disabled").mapTo(String.class).set());
  }

  public List<Member> members(ProjectName project, String after, int limit) {
    return database.read(
        sql ->
            sql.select(
                    "select r.* from account_role r join account a on a.name = r.account where r.project = ? and a.folded > ? order by a.folded limit ?",
                    project,
                    fold(after),
                    limit)
                .map(
                    (row, _) ->
                        new Member(row.getString("account"), Role.valueOf(row.getString("role"))))
                .list());
  }

  /** Replaces the user's role on the project or, without one, on all. */
  public void grant(Member member, @Nullable ProjectName project) {
    change(member.user(), sql -> grant(sql, member.user(), new Grant(member.role(), project)));
  }

  public void revoke(String name, @Nullable ProjectName project) {
    change(
        name,
        sql -> {
          if (sql.execute(
                  "delete from account_role where account = ? and project = ?", name, key(project))
              == 0) {
            throw Problem.Kind.NOT_FOUND.because(
                name
                    + (project == null
                        ? " has no role on all projects"
                        : " has no role on " + project + " itself"),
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
    sql.execute(
        "insert into account_role (account, project, role) values (?, ?, ?) on conflict (account, project) do update set role = excluded.role",
        name,
        key(grant.project()),
        grant.role());
  }

  static List<Grant> grants(Handle sql, String name) {
    return sql.select("select * from account_role where account = ? order by project", name)
        .map(
            (row, _) ->
                new Grant(
                    Role.valueOf(row.getString("role")),
                    row.getString("project").equals(ALL)
                        ? null
                        : new ProjectName(row.getString("project"))))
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
