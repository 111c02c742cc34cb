create table folder_role (
  account text not null references account (name),
  project text not null,
  path text not null,
  role text not null,
  primary key (account, project, path)
);
create index folder_role_by_project on folder_role (project);

-- A rename or a deletion that not every service has followed yet. For a deletion, new_name is what
-- the catalogue is to call the project.
create table name_change (
  project text primary key,
  new_name text not null,
  deleted boolean not null,
  begun bigint not null
);

-- By which workspaces find a project that was renamed.
create table former_name (
  name text primary key,
  project text not null
);
