-- An imported delta's own time, where that is not its changeset's.
alter table revision add column made bigint;
create index revision_with_own_time on revision (project, made) where made is not null;

-- False until those times have been read from the s-files of an earlier import.
alter table project add column dated boolean not null default false;
