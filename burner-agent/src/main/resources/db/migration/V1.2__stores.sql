-- The recorder setting that the disc was written under, since it may have changed at the next start.
alter table burn add column recorder text;

-- The remote stores that this agent has written to. Each has had an identity since.
create table remote_store (
  address text primary key
);
