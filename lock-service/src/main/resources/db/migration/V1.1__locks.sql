-- A project's row is what its lock changes queue on.
create table project (
  name text primary key
);

create table edit_lock (
  project text not null references project (name),
  branch text not null,
  -- SHA-256 of the composed path, so that each spelling of a name is one lock.
  path_key text not null,
  path text not null,
  holder text not null,
  workspace text not null,
  workspace_label text not null,
  since bigint not null,
  -- False for a path that a check-in sealed while nobody held it.
  taken_by_edit boolean not null,
  sealed_by text,
  sealed_at bigint,
  primary key (project, branch, path_key)
);
create index edit_lock_by_seal on edit_lock (sealed_by) where sealed_by is not null;
