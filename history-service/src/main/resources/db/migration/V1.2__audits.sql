-- A file that was damaged when the snapshot was made, and so is left out of its archive.
alter table snapshot_file add column omitted boolean not null default false;
-- A digest of which those are; null if none is.
alter table snapshot add column omissions text;
-- One of its files was found damaged later.
alter table snapshot add column damaged boolean not null default false;

-- What the last audit of each history found wrong. History 0 is the changesets and the attic.
create table store_damage (
  project text not null,
  history bigint not null,
  what text not null,
  primary key (project, history, what)
);

-- Each project's scheduled audit: when it last ended, and the history that a running one has reached.
create table store_audit (
  project text primary key,
  finished bigint not null,
  reached bigint not null
);
