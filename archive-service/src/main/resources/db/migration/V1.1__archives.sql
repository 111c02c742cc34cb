-- The last changeset that each changelog holds. It moves in the transaction that adds the entries.
create table changelog_head (
  project text primary key,
  number bigint not null,
  digest text not null
);

create table changelog_entry (
  project text not null references changelog_head (project),
  number bigint not null,
  -- The entry as JSON, and what a search looks at, in lower case.
  entry text not null,
  words text not null,
  primary key (project, number)
);

-- A project's row numbers its jobs, and is what new ones queue on.
create table job_counter (
  project text primary key,
  last_ordinal bigint not null
);

create table job (
  id text primary key,
  project text not null,
  ordinal bigint not null,
  changeset bigint not null,
  digest text not null,
  started_by text not null,
  created bigint not null,
  state text not null,
  -- The attempt that is open or running, and the last that may open without an operator.
  attempt integer not null,
  last_allowed integer not null,
  unique (project, ordinal)
);
create index job_by_age on job (created);
create index job_by_state on job (state, project, ordinal);

create table attempt (
  job text not null references job (id),
  copy_number integer not null,
  attempt integer not null,
  agent text not null,
  claimed bigint not null,
  -- From here on, null until the result is recorded.
  finished bigint,
  verified boolean,
  message text,
  medium text,
  simulated boolean,
  location text,
  sectors bigint,
  sha256 text,
  primary key (job, copy_number, attempt)
);
create index attempt_running on attempt (agent) where finished is null;

create table agent (
  name text primary key,
  last_seen bigint not null,
  -- The last heartbeat event, as JSON.
  heartbeat text not null
);

-- One row: the schedule has been carried out up to this time.
create table schedule (
  id integer primary key,
  done_until bigint not null
);
