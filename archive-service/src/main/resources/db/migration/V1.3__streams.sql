-- A project's part of a manifest, in pieces. Each is a gzipped JSON array of entries.
create table manifest_piece (
  manifest text not null,
  number integer not null,
  stored bigint not null,
  entries bytea not null,
  primary key (manifest, number)
);

insert into manifest_piece (manifest, number, stored, entries)
select snapshot, 1, 0, files from job_project where files is not null;

-- Null until it is laid out, and once no copy of it is left.
alter table job_project add column manifest text;
update job_project set manifest = snapshot where files is not null;
alter table job_project drop column files;

-- The files of a changeset that its entry has no room for, as JSON and as a search sees them.
create table changelog_files (
  project text not null,
  number bigint not null,
  piece integer not null,
  files text not null,
  words text not null,
  primary key (project, number, piece)
);
