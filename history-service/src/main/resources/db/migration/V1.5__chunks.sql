-- These tables have no foreign key to project, since an import fills them before its project exists.
-- seen is when an upload last needed the row. One that no revision needs expires some days later.
create table pack (
  project text not null,
  sha256 text not null,
  size bigint not null,
  seen bigint not null,
  -- Its base and its index, as the pack has them.
  contents bytea not null,
  primary key (project, sha256)
);

-- Where each chunk's frame is. A row counts only while its pack has one.
create table chunk (
  project text not null,
  sha256 bytea not null,
  pack text not null,
  start integer not null,
  length integer not null,
  primary key (project, sha256)
);

-- A content that was read back from its chunks, and the object that lists their ranges.
create table large_content (
  project text not null,
  sha256 text not null,
  list_sha256 text not null,
  list_size bigint not null,
  seen bigint not null,
  primary key (project, sha256)
);

-- The packs that each range list names, and their bases.
create table large_pack (
  project text not null,
  content text not null,
  pack text not null,
  primary key (project, content, pack)
);
create index large_pack_by_pack on large_pack (project, pack);

-- Its s-file only points to its content, which is in large_content.
alter table revision add column is_large boolean not null default false;
create index revision_large on revision (project, sha256) where is_large;
