-- The order matters for patterns of files.
create table policy (
  project text not null,
  ordinal integer not null,
  kind text not null,
  value text not null,
  primary key (project, ordinal)
);

alter table ref add column closed boolean not null default false;

-- With a space between them. Null if the check-in gave none.
alter table changeset add column mrs text;

create index changeset_by_corrected on changeset (project, link_changeset, number) where link_kind = 'COMMENT';
