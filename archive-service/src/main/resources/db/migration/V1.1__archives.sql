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

create table plan (
  name text primary key,
  -- The plan as JSON.
  settings text not null,
  -- Tags from this time on get an archive.
  tags_since bigint not null,
  -- Its schedule has been carried out up to this time.
  done_until bigint not null,
  -- A replica is carrying it out.
  claimed_until bigint not null default 0
);

-- The days, in UTC, on which a schedule ran.
create table night (
  day text primary key
);

-- One row, which new jobs queue on.
create table job_clock (
  last_created bigint not null
);

insert into job_clock (last_created) values (0);

create table job (
  id text primary key,
  created bigint not null,
  plan text not null,
  -- The plan as it was then, as JSON.
  settings text not null,
  tag text,
  started_by text not null,
  state text not null
);

create index job_by_age on job (created, id);
create index job_by_state on job (state);

create table job_project (
  job text not null references job (id),
  project text not null,
  changeset bigint not null,
  digest text not null,
  snapshot text not null unique,
  -- The job that it is an increment on, and how many increments lie before it.
  base text,
  depth integer not null,
  -- Once it is laid out: the volumes that its manifest names, and that manifest as gzipped JSON.
  volumes text not null,
  files bytea,
  primary key (job, project)
);

create index job_by_project on job_project (project);

create table volume (
  job text not null references job (id),
  number integer not null,
  name text not null,
  sectors bigint not null,
  parity boolean not null,
  primary key (job, number)
);

-- One copy of one volume. Copy 0 is the remote one.
create table slot (
  job text not null references job (id),
  volume integer not null,
  copy_number integer not null,
  state text not null,
  -- The attempt that is open or running, and the last that may open without an operator.
  attempt integer not null,
  last_allowed integer not null,
  primary key (job, volume, copy_number)
);

create index slot_by_state on slot (state);

create table attempt (
  job text not null references job (id),
  volume integer not null,
  copy_number integer not null,
  attempt integer not null,
  agent text not null,
  claimed bigint not null,
  -- As JSON; null until it is recorded.
  result text,
  primary key (job, volume, copy_number, attempt)
);

create index attempt_running on attempt (agent) where result is null;

-- A disc is entered once it is verified.
create table disc (
  name text primary key,
  medium text not null,
  simulated boolean not null,
  location text not null,
  shelf text,
  plan text not null,
  copy_number integer not null,
  appendable boolean not null,
  health text not null,
  readable boolean not null,
  -- As of the last review.
  needed boolean not null,
  due boolean not null,
  written bigint not null,
  checked bigint not null,
  retired bigint
);

create table image (
  disc text not null references disc (name),
  volume text not null,
  first_sector bigint not null,
  sectors bigint not null,
  sha256 text not null,
  volume_sha256 text not null,
  primary key (disc, volume)
);

create table reading (
  id text primary key,
  disc text not null references disc (name),
  number integer not null,
  -- As JSON.
  reading text not null
);

create index reading_by_disc on reading (disc, number);

-- A drive that found errors on a disc that another drive read without any.
create table misreading (
  agent text not null,
  drive text not null,
  disc text not null references disc (name),
  primary key (agent, drive, disc)
);

create table agent (
  name text primary key,
  last_seen bigint not null,
  -- The last heartbeat event, as JSON.
  heartbeat text not null,
  eject boolean not null
);

-- The alarms that the webhook has been told of.
create table alarm (
  name text primary key,
  need text not null
);
