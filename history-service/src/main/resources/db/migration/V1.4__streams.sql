-- A branch has rows only for the paths that it has changed, and inherits the others from its origin.
delete from entry where until = 9223372036854775807 and exists (
  select 1 from ref r
  where r.project = entry.project and r.name = entry.branch and r.number = entry.since);

-- What a branch inherits may have ended on its origin since.
drop index entry_by_folded;
create index entry_by_folded on entry (project, branch, folded);

-- A project is hidden while an import writes its rows: which try that is, of which session, and
-- when it last wrote.
alter table project add column writer text;
alter table project add column writer_session text;
alter table project add column writer_seen bigint;

-- MAKING, READY or RELEASED. Its files are written and deleted in many transactions.
alter table snapshot add column state text not null default 'READY';
create index snapshot_file_by_location on snapshot_file (snapshot, location);

-- An import that has begun. A session that is not resumable belongs to one request, or has ended.
create table import_session (
  id text primary key,
  project text not null,
  account text not null,
  repeated boolean not null,
  resumable boolean not null,
  begun bigint not null,
  seen bigint not null
);

-- sha256 and size are those of the file as it was sent. The object is that file if it is in an SCCS
-- folder, and otherwise a new s-file that holds it.
create table import_file (
  session text not null,
  location text not null,
  sha256 text not null,
  size bigint not null,
  mode text not null,
  writable boolean not null,
  object_sha256 text not null,
  object_size bigint not null,
  primary key (session, location)
);
