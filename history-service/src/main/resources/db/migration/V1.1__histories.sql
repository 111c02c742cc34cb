-- A project's row is what its commits queue on.
create table project (
  name text primary key,
  head bigint not null,
  digest text not null,
  last_history bigint not null,
  joint boolean not null
);

-- The user that a login of the imported s-files stands for.
create table login (
  project text not null references project (name),
  login text not null,
  account text not null,
  primary key (project, login)
);

-- The chain of s-files of each history. sha256 is the pointer to the stored object.
create table sfile (
  project text not null references project (name),
  history bigint not null,
  part integer not null,
  origin text not null,
  sha256 text not null,
  size bigint not null,
  primary key (project, history, part)
);

-- sha256 and size are those of the content.
create table revision (
  project text not null,
  history bigint not null,
  sid text not null,
  part integer not null,
  sha256 text not null,
  size bigint not null,
  is_text boolean not null,
  changeset bigint not null,
  primary key (project, history, sid),
  foreign key (project, history, part) references sfile (project, history, part)
);

-- Paths that are searched by prefix are bytes, which sort alike under every collation.
-- A row is what a path held from changeset "since" to just before "until", which is the highest
-- bigint while it still stands.
create table entry (
  project text not null,
  branch text not null,
  path bytea not null,
  folded bytea not null,
  since bigint not null,
  until bigint not null,
  history bigint not null,
  sid text not null,
  mode text not null,
  primary key (project, branch, path, until),
  foreign key (project, history, sid) references revision (project, history, sid)
);

create index entry_by_history on entry (project, branch, history, until);
create index entry_by_folded on entry (project, branch, folded) where until = 9223372036854775807;

create table changeset (
  project text not null references project (name),
  number bigint not null,
  digest text not null,
  branch text not null,
  author text not null,
  made bigint not null,
  -- When this server got it, which for an imported one is later.
  arrived bigint not null,
  comment text not null,
  files integer not null,
  -- All null, unless it starts a branch, makes a tag or records a merge.
  link_kind text,
  link_name text,
  link_changeset bigint,
  primary key (project, number)
);
create index changeset_by_time on changeset (made, number);
create index changeset_by_branch on changeset (project, branch, number);
create index changeset_with_link on changeset (project, number) where link_kind is not null;

-- Branches and tags share their names. The changeset that made one says the rest.
create table ref (
  project text not null,
  name text not null,
  number bigint not null,
  primary key (project, name),
  foreign key (project, number) references changeset (project, number)
);

create table file_change (
  project text not null,
  changeset bigint not null,
  ordinal integer not null,
  kind text not null,
  path bytea not null,
  history bigint not null,
  sid text not null,
  mode text not null,
  from_path bytea,
  primary key (project, changeset, ordinal),
  foreign key (project, changeset) references changeset (project, number),
  foreign key (project, history, sid) references revision (project, history, sid)
);
create index file_change_by_path on file_change (project, path, changeset);
create index file_change_by_old_path on file_change (project, from_path) where from_path is not null;
create index file_change_by_history on file_change (project, history, changeset);

-- Files in the attic that are no history.
create table kept_file (
  project text not null references project (name),
  location text not null,
  cause text not null,
  sha256 text not null,
  size bigint not null,
  primary key (project, location)
);

-- An id is decided once. The other columns are null for one that is aborted.
create table checkin (
  id text primary key,
  request_sha256 text,
  changeset bigint
);

create table snapshot (
  id text primary key,
  project text not null references project (name),
  changeset bigint not null,
  digest text not null,
  made bigint not null
);

create table snapshot_file (
  snapshot text not null references snapshot (id) on delete cascade,
  ordinal integer not null,
  location text not null,
  sha256 text not null,
  size bigint not null,
  executable boolean not null,
  primary key (snapshot, ordinal)
);

-- One row. The object store carries its id, and round counts the collections.
create table store (
  id text,
  marked boolean not null,
  round bigint not null
);

insert into store (marked, round) values (false, 0);

-- Each process that uses the objects, and the last round before its oldest lease.
create table store_user (
  id text primary key,
  oldest bigint not null,
  seen bigint not null
);

-- Objects that nothing named in that round.
create table store_condemned (
  sha256 text primary key,
  round bigint not null,
  confirmed boolean not null
);
