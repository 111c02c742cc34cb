alter table project add column last_stash bigint not null default 0;

create table stash (
  project text not null,
  number bigint not null,
  -- The client's, so that a retry makes no second one.
  id text not null,
  branch text not null,
  author text not null,
  made bigint not null,
  comment text not null,
  files integer not null,
  primary key (project, number),
  unique (project, id)
);

-- from_path is the path again, unless the file moves. The last three are null without a new content.
create table stash_file (
  project text not null,
  stash bigint not null,
  ordinal integer not null,
  path bytea not null,
  from_path bytea not null,
  -- Its entries before and after, as JSON.
  entries text not null,
  object_sha256 text,
  object_size bigint,
  -- The content's SHA-256, if it is in large_content.
  large text,
  primary key (project, stash, ordinal)
);
create index stash_file_large on stash_file (project, large) where large is not null;

-- The chunks and large contents that a user who reads only some folders has shown to have.
create table upload_proof (
  project text not null,
  account text not null,
  sha256 bytea not null,
  seen bigint not null,
  primary key (project, account, sha256)
);
