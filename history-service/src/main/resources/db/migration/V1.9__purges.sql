-- Changesets below purged record the revision with the digest and size that it first had.
alter table revision add column purged bigint;
alter table revision add column first_sha256 text;
alter table revision add column first_size bigint;
create index revision_purged on revision (project, purged) where purged is not null;
create index file_change_purges on file_change (project, changeset) where kind = 'PURGE';

-- A purge whose content may still be in the store. It is gone once the object named last is.
create table store_purge (
  project text not null,
  changeset bigint not null,
  last_object text,
  primary key (project, changeset)
);

create table backup (
  name text primary key,
  made bigint not null,
  during_purge boolean not null,
  destroyed boolean not null
);

-- The snapshot of the team's part belongs to no project, so the reference to one goes.
alter table snapshot_file rename to old_snapshot_file;
alter table snapshot rename to old_snapshot;
create table snapshot (
  id text primary key,
  project text not null,
  changeset bigint not null,
  digest text not null,
  made bigint not null,
  omissions text,
  damaged boolean not null default false,
  state text not null default 'READY'
);
create table snapshot_file (
  snapshot text not null references snapshot (id) on delete cascade,
  ordinal integer not null,
  location text not null,
  sha256 text not null,
  size bigint not null,
  executable boolean not null,
  omitted boolean not null default false,
  primary key (snapshot, ordinal)
);
insert into snapshot select * from old_snapshot;
insert into snapshot_file select * from old_snapshot_file;
drop table old_snapshot_file;
drop table old_snapshot;
create index snapshot_file_by_location on snapshot_file (snapshot, location);
