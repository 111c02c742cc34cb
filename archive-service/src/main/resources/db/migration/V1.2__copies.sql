-- Archives are ordered by this, since a clock can be wrong. job_clock hands it out.
alter table job add column serial bigint not null default 0;
update job set serial = created;
create index job_by_serial on job (serial, created, id);

-- A digest of which files its snapshot left out as damaged; null if none.
alter table job_project add column omissions text;

-- A remote copy is entered as a disc. A copy that is a file has the agent that looks for it, and
-- its store: a remote store's identity, or 'loader' if it may be deleted when it is old.
alter table disc add column keeper text;
alter table disc add column store text;
alter table disc add column missing boolean not null default false;
-- Its remote store would not outlive the server's disk.
alter table disc add column nearby boolean not null default false;

update disc set keeper = (
  select min(a.agent) from attempt a
  join volume v on v.job = a.job and v.number = a.volume
  join image i on i.volume = v.name
  where i.disc = disc.name and a.copy_number = disc.copy_number)
where simulated and location like '%' || name || '.iso';
