-- A project's row is what its lock changes queue on, and numbers them.
create table project (
  name text primary key,
  last_lock bigint not null,
  last_ended bigint not null
);

create table edit_lock (
  project text not null references project (name),
  number bigint not null,
  branch text not null,
  -- SHA-256 of the composed path, so that each spelling of a name is one lock.
  path_key text not null,
  path text not null,
  reach text not null,
  holder text not null,
  workspace text not null,
  workspace_label text not null,
  since bigint not null,
  renewed bigint not null,
  -- Both null, unless it was taken over.
  taken_from text,
  taken_because text,
  -- Finds the same file on other branches, whatever its name there. 0 for a path with no file.
  history bigint not null,
  -- False for a path that a check-in sealed while its workspace did not hold it.
  taken_by_edit boolean not null,
  sealed_by text,
  -- Means nothing without sealed_by.
  sealed_at bigint not null,
  primary key (project, number),
  unique (project, path_key, branch, workspace, holder)
);

create index edit_lock_by_history on edit_lock (project, history);
create index edit_lock_by_seal on edit_lock (sealed_by) where sealed_by is not null;

-- The record of who held what: each lock as it was, and its end.
create table ended_lock (
  project text not null references project (name),
  ended bigint not null,
  until bigint not null,
  how text not null,
  taken_by text,
  taker_reason text,
  number bigint not null,
  branch text not null,
  path_key text not null,
  path text not null,
  reach text not null,
  holder text not null,
  workspace text not null,
  workspace_label text not null,
  since bigint not null,
  renewed bigint not null,
  taken_from text,
  taken_because text,
  primary key (project, ended)
);

create index ended_lock_by_path on ended_lock (project, path_key, ended);
create index ended_lock_by_workspace on ended_lock (project, workspace, how, ended);
