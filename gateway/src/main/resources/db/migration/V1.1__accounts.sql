create table account (
  name text primary key,
  -- Names that differ only in case would pass for each other in a changelog.
  folded text not null unique,
  disabled boolean not null
);

create table account_role (
  account text not null references account (name),
  -- '*' for all projects, present and future.
  project text not null,
  role text not null,
  primary key (account, project)
);
create index account_role_by_project on account_role (project);

-- Here and below, only a secret's digest is kept.
create table token (
  id text primary key,
  sha256 text not null unique,
  account text not null references account (name),
  label text not null,
  created bigint not null,
  expires bigint
);
create index token_by_account on token (account, id);

-- Sign-in links and browser sessions.
create table pass (
  sha256 text primary key,
  kind text not null,
  token text not null references token (id) on delete cascade,
  expires bigint not null
);

-- The dead letters that an operator has replayed or dismissed.
create table dead_letter_done (
  id text primary key
);
