-- For a changeset that came from git or Subversion: its commit id or revision, and in the first
-- changeset of a branch or tag, what the source calls that.
alter table changeset add column source_revision text;
alter table changeset add column source_name text;
create index changeset_by_source on changeset (project, source_revision) where source_revision is not null;
